package dgmtap.dgmt.check;

import static dgmtap.dgmt.check.Fault.fault;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.ClientMessage.JoinLobby;
import dgmtap.dgmt.wire.PeerInfo;
import dgmtap.dgmt.wire.PeerMessage;
import dgmtap.dgmt.wire.PeerMessage.Round;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.WireKey;
import dgmtap.random.SeededRandom;
import dgmtap.script.ScriptedPlayer;
import dgmtap.script.ScriptedSession;
import dgmtap.script.SharedKeys;
import java.util.Base64;
import java.util.List;
import java.util.function.BiFunction;

/** Slips in what a signature covers, what stands in its place, and the session ID that it signs. */
final class SigningSlipFaults {
    static final List<Fault> ALL = List.of(
            inRound("without session_id", (bob, data) -> bob.sign(data.from(8))),
            inRound("over session_id to round_number alone", (bob, data) -> bob.sign(data.first(12))),
            inRound("over the round_number alone", (bob, data) -> bob.sign(data.slice(8, 12))),
            inRound("is empty", (bob, data) -> Bytes.EMPTY),
            inRound("is all zeros", (bob, data) -> Bytes.wrap(new byte[40])),
            inRound("is only the SHA-1 of the data", (bob, data) -> data.sha1()),
            inRound(
                    "in hexadecimal",
                    (bob, data) -> bob.sign(Bytes.utf8(data.sha1().hex()))),
            inRound(
                    "decoded from hexadecimal",
                    (bob, data) -> Bytes.utf8(bob.sign(data).hex())),
            inRound(
                    "decoded from base64",
                    (bob, data) ->
                            Bytes.wrap(Base64.getEncoder().encode(bob.sign(data).toArray()))),
            inRound(
                    "has 128 bytes, like one made with RSA",
                    (bob, data) -> SharedKeys.peer(Revision.V1_1_0_1, 1).sign(data, new SeededRandom(1))),
            inSessionId("it is zero", 0),
            inSessionId("only the low 32 bits", (int) ScriptedSession.SESSION_ID),
            inSessionId("only the high 32 bits", ScriptedSession.SESSION_ID >>> 32),
            inSessionId("its two halves are swapped", Long.rotateLeft(ScriptedSession.SESSION_ID, 32)),
            inSessionId("the lobby ID in its place", ScriptedSession.LOBBY_ID),
            inSessionId("rounded to a floating-point number", (long) (double) ScriptedSession.SESSION_ID),
            fault("signature-invalid", "Bob", "is that of Bob's message before", (s, wrong) -> {
                s.play(s.alice(), s.bob());
                PeerMessage.Signed first = s.bob().chat("first");
                PeerMessage.Signed second = s.bob().chat("second");
                s.bob().to(s.alice()).send(first);
                s.bob().to(s.alice()).send(wrong ? second.withSignature(first.signature()) : second);
            }),
            fault("signature-invalid", "Bob", "if g and y of Bob's key change places", (s, wrong) -> {
                s.formLobby(s.alice());
                WireKey.Dsa key = (WireKey.Dsa) s.bob().key.publicKey();
                WireKey sent = wrong ? new WireKey.Dsa(key.p(), key.q(), key.y(), key.g()) : key;
                s.bob().logIn().peerId = 1;
                s.bob()
                        .exchange(
                                new JoinLobby(
                                        ScriptedSession.LOBBY_ID,
                                        "",
                                        s.bob().endpoint.address(),
                                        s.bob().endpoint.port(),
                                        sent),
                                s.bob().admission(4));
                s.alice().receiveFromServer(s.bob().arrival(new PeerInfo(1, "Bob", s.bob().endpoint, sent)));
                s.bob().shakeHands(s.alice());
            }));

    private SigningSlipFaults() {}

    /** Bob's first round has a signature that is made in this way from its Round Data. */
    private static Fault inRound(String wording, BiFunction<ScriptedPlayer, Bytes, Bytes> signer) {
        return fault("signature-invalid", "Bob", wording, (s, wrong) -> {
            s.play(s.alice(), s.bob());
            Round round = s.bob().turn().round();
            s.bob()
                    .broadcast(
                            wrong
                                    ? round.withSignature(
                                            signer.apply(s.bob(), s.bob().signedBytes(round)))
                                    : round);
        });
    }

    private static Fault inSessionId(String wording, long sent) {
        return fault("session-id", "Bob", wording, (s, wrong) -> {
            s.play(s.alice(), s.bob());
            s.sessionId = wrong ? sent : s.sessionId;
            s.bob().to(s.alice()).send(s.bob().chat("hi"));
        });
    }
}

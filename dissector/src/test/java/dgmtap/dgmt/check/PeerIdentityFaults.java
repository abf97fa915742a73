package dgmtap.dgmt.check;

import static dgmtap.dgmt.check.Fault.fault;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.crypto.SigningKey;
import dgmtap.dgmt.wire.Handshake;
import dgmtap.dgmt.wire.PeerMessage;
import dgmtap.dgmt.wire.PeerMessage.ConnectionAccepted;
import dgmtap.dgmt.wire.PeerMessage.ConnectionAcknowledged;
import dgmtap.dgmt.wire.PeerMessage.ConnectionRequest;
import dgmtap.dgmt.wire.ServerMessage.NewPieces;
import dgmtap.script.ScriptedDirection;
import dgmtap.script.ScriptedPlayer;
import dgmtap.script.ScriptedSession;
import dgmtap.script.SharedKeys;
import java.util.List;

/** Challenges, the steps of a handshake, relays, and the keys of players who rejoin. */
final class PeerIdentityFaults {
    static final List<Fault> ALL = List.of(
            fault("challenge-not-random", "Bob", "has the challenge 0", (s, wrong) -> {
                s.formLobby(s.alice(), s.bob());
                shakeHands(s, wrong ? 0 : -1, -2);
            }),
            fault("challenge-not-random", "Alice", "has the challenge 1", (s, wrong) -> {
                s.formLobby(s.alice(), s.bob());
                shakeHands(s, -2, wrong ? 1 : Long.MIN_VALUE);
            }),
            fault("challenge-reuse", "Bob", "that it gave in an earlier handshake", (s, wrong) -> {
                s.formLobby(s.alice(), s.bob());
                shakeHands(s, -1, -2).hangUp();
                shakeHands(s, wrong ? -1 : -3, -4);
            }),
            fault("challenge-reuse", "Alice", "that it gave in an earlier handshake", (s, wrong) -> {
                s.formLobby(s.alice(), s.bob());
                shakeHands(s, -1, -2).hangUp();
                shakeHands(s, -3, wrong ? -2 : -4);
            }),
            fault("challenge-reuse", "Alice", "gives Bob's challenge as its own", (s, wrong) -> {
                s.formLobby(s.alice(), s.bob());
                shakeHands(s, -1, wrong ? -1 : -2);
            }),
            fault("out-of-state", "Alice", "the listener's step has type 0x01, not 0x02", (s, wrong) -> {
                Handshake handshake = request(s);
                s.alice()
                        .to(s.bob())
                        .send(s.alice()
                                .sign(
                                        wrong
                                                ? new ConnectionAcknowledged(handshake, Bytes.EMPTY)
                                                : accepted(handshake)));
            }),
            fault("out-of-state", "Bob", "the dialler's last step has type 0x02, not 0x01", (s, wrong) -> {
                Handshake handshake = request(s);
                s.alice().to(s.bob()).send(s.alice().sign(accepted(handshake)));
                s.bob()
                        .to(s.alice())
                        .send(s.bob()
                                .sign(
                                        wrong
                                                ? accepted(handshake)
                                                : new ConnectionAcknowledged(handshake, Bytes.EMPTY)));
            }),
            fault("no-reply", "Bob", "without answering CONNECTION_ACCEPTED from Alice", (s, wrong) -> {
                Handshake handshake = request(s);
                s.alice().to(s.bob()).send(s.alice().sign(accepted(handshake)));
                s.waitMillis(wrong ? 20_000 : 5000);
                s.bob().to(s.alice()).hangUp();
            }),
            fault("handshake-mismatch", "Bob", "the lobby ID is little-endian", (s, wrong) -> {
                s.formLobby(s.alice(), s.bob());
                long lobbyId = wrong ? ScriptedSession.LOBBY_ID << 24 : ScriptedSession.LOBBY_ID;
                s.bob().dial(s.alice()).send(new ConnectionRequest(new Handshake(lobbyId, 1, 0, -1, 0)));
            }),
            fault("unknown-peer", "Bob", "gives the peer ID 9, which nobody in the lobby has", (s, wrong) -> {
                s.formLobby(s.alice(), s.bob());
                Handshake handshake = new Handshake(ScriptedSession.LOBBY_ID, wrong ? 9 : 1, 0, -1, 0);
                s.bob().dial(s.alice()).send(new ConnectionRequest(handshake));
                s.alice().wire.hangUp();
            }),
            fault("unknown-peer", "Bob", "names peer 2, but nobody in lobby 7", (s, wrong) -> {
                s.play(s.alice(), s.bob());
                s.carol().peerId = 2;
                s.bob().to(s.alice()).send(s.carol().relayed(s.carol().chat("hi")));
                s.waitMillis(8000);
                s.alice()
                        .receiveFromServer(
                                wrong
                                        ? new NewPieces(40, List.of())
                                        : s.carol().arrival(s.carol().info()));
                if (!wrong) {
                    s.bob().receiveFromServer(s.carol().arrival(s.carol().info()));
                }
            }),
            fault("signature-invalid", "Bob", "From Peer ID must be 1", (s, wrong) -> {
                s.play(s.alice(), s.bob(), s.carol());
                s.bob().to(s.alice()).send(s.carol().relayed((wrong ? s.bob() : s.carol()).chat("hi")));
            }),
            fault("signature-invalid", "Carol", "CHAT_SEND from Carol (40 bytes) does not verify", (s, wrong) -> {
                s.play(s.alice(), s.bob(), s.carol());
                PeerMessage chat = wrong ? misSigned(s.carol()) : s.carol().chat("hi");
                s.bob().to(s.alice()).send(s.carol().relayed(chat));
                s.waitMillis(5000);
                s.carol().to(s.bob()).send(chat);
            }),
            fault("signature-invalid", "Carol or Bob", "Bob changed it, or passed on a bad one", (s, wrong) -> {
                s.formLobby(s.alice(), s.bob(), s.carol());
                s.bob().shakeHands(s.alice());
                s.bob()
                        .to(s.alice())
                        .send(s.carol()
                                .relayed(
                                        wrong ? misSigned(s.carol()) : s.carol().chat("hi")));
            }),
            fault("signature-invalid", "Bob", "with the key of another of Bob's memberships", (s, wrong) -> {
                s.formLobby(s.alice(), s.bob());
                s.link();
                s.bob().to(s.alice()).hangUp();
                rejoin(s, wrong);
                s.link();
            }),
            fault("signature-invalid", "Bob", "CONNECTION_ACKNOWLEDGED from Bob is invalid", (s, wrong) -> {
                s.formLobby(s.alice(), s.bob());
                rejoin(s, wrong);
                s.waitMillis(11_000);
                s.link();
            }),
            fault("signature-invalid", "Bob", "ROUND from Bob is invalid", (s, wrong) -> {
                s.formLobby(s.alice(), s.bob());
                rejoin(s, wrong);
                s.link();
                s.load(ScriptedSession.PIECES);
                s.begin();
                s.idle(2);
            }));

    private PeerIdentityFaults() {}

    private static ScriptedDirection shakeHands(ScriptedSession s, long bobsChallenge, long alicesChallenge) {
        ScriptedDirection link = s.bob().dial(s.alice());
        s.bob()
                .shakeHands(
                        s.alice(), link, new Handshake(ScriptedSession.LOBBY_ID, 1, 0, bobsChallenge, alicesChallenge));
        return link;
    }

    /** Bob joins Alice, and sends her his request. */
    private static Handshake request(ScriptedSession s) {
        s.formLobby(s.alice(), s.bob());
        Handshake handshake = s.bob().handshakeWith(s.alice());
        s.bob().dial(s.alice()).send(new ConnectionRequest(handshake));
        return handshake;
    }

    private static ConnectionAccepted accepted(Handshake handshake) {
        return new ConnectionAccepted(handshake, Bytes.EMPTY);
    }

    private static PeerMessage misSigned(ScriptedPlayer author) {
        return author.chat("hi").withSignature(author.sign(Bytes.utf8("something else")));
    }

    /** Bob leaves, and joins again with a new key. */
    private static void rejoin(ScriptedSession s, boolean goesOnWithOldKey) {
        SigningKey old = s.bob().key;
        s.bob().leave();
        s.bob().key = SharedKeys.peer(s.revision, 2);
        s.bob().join("");
        s.bob().key = goesOnWithOldKey ? old : s.bob().key;
    }
}

package dgmtap.dgmt.check;

import static dgmtap.dgmt.check.Fault.fault;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Handshake;
import dgmtap.dgmt.wire.PeerMessage.ChatSend;
import dgmtap.dgmt.wire.PeerMessage.ConnectionAccepted;
import dgmtap.dgmt.wire.PeerMessage.ConnectionRequest;
import dgmtap.dgmt.wire.Revision;
import dgmtap.random.SeededRandom;
import dgmtap.script.ScriptedSession;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.bouncycastle.crypto.signers.StandardDSAEncoding;

/** Signatures, and the slips behind bad ones. */
final class SignatureFaults {
    private static final ChatSend CHAT = new ChatSend(ScriptedSession.SESSION_ID, "hello", Bytes.EMPTY);

    static final List<Fault> ALL = List.of(
            slip(
                    "signature-invalid",
                    "does not verify with Bob's key",
                    (s, data) -> s.bob().sign(Bytes.utf8("other"))),
            slip(
                    "signature-invalid",
                    "with the type byte included",
                    (s, data) -> s.bob().sign(Bytes.fromHex("10").concat(data))),
            slip(
                    "signature-invalid",
                    "with the frame header included",
                    (s, data) ->
                            s.bob().sign(Bytes.fromHex("44474d54503250004310").concat(data))),
            slip(
                    "signature-invalid",
                    "with Signature Size included",
                    (s, data) -> s.bob().sign(data.concat(Bytes.fromHex("0028")))),
            slip(
                    "signature-invalid",
                    "over the text alone",
                    (s, data) -> s.bob().sign(Bytes.utf8("hello"))),
            slip(
                    "signature-invalid",
                    "over the empty input",
                    (s, data) -> s.bob().sign(Bytes.EMPTY)),
            slip(
                    "signature-invalid",
                    "two messages run together",
                    (s, data) -> s.bob()
                            .sign(s.bob().signedBytes(s.bob().chat("first")).concat(data))),
            slip(
                    "signature-invalid",
                    "over the SHA-1 of the data",
                    (s, data) -> s.bob().sign(data.sha1())),
            slip(
                    "signature-invalid",
                    "with r and s swapped",
                    (s, data) -> rearranged(s.bob().sign(data), (r, t) -> t.concat(r))),
            slip(
                    "signature-invalid",
                    "read little-endian",
                    (s, data) -> rearranged(
                            s.bob().sign(data), (r, t) -> r.reversed().concat(t.reversed()))),
            slip("signature-invalid", "with Alice's key", (s, data) -> s.alice().sign(data)),
            slip(
                            "signature-invalid",
                            "with the type byte included",
                            (s, data) -> s.bob().sign(Bytes.fromHex("01").concat(data)))
                    .in(Revision.V1_1_0_1),
            slip("signature-encoding", "is DER", (s, data) -> rearranged(s.bob().sign(data), SignatureFaults::der)),
            slip(
                    "signature-encoding",
                    "is 39 bytes: r lost a leading zero; pad r and s to 20",
                    (s, data) -> withZeroAt(0, s, data).from(1)),
            slip(
                    "signature-encoding",
                    "s lost a leading zero",
                    (s, data) -> rearranged(withZeroAt(20, s, data), (r, t) -> r.concat(t.from(1)))),
            slip(
                    "signature-encoding",
                    "r has a sign byte",
                    (s, data) -> Bytes.fromHex("00").concat(s.bob().sign(data))),
            slip(
                    "signature-scope",
                    "only without the text's length",
                    (s, data) -> s.bob().sign(data.first(8).concat(data.from(10)))),
            slip(
                            "signature-scope",
                            "only with the text's length",
                            (s, data) -> s.bob().sign(Bytes.fromHex("0005").concat(data)))
                    .in(Revision.V1_1_0_0),
            fault("signature-invalid", "Bob", "Carol never sent it so; Bob changed it", (s, wrong) -> {
                s.play(s.alice(), s.bob(), s.carol());
                ChatSend passed = new ChatSend(
                        s.sessionId,
                        wrong ? "I resign" : "hi",
                        s.carol().chat("hi").signature());
                s.bob().to(s.alice()).send(s.carol().relayed(passed));
                s.carol().to(s.bob()).hangUp();
            }),
            fault(
                    "signature-invalid",
                    "Alice",
                    "CONNECTION_ACCEPTED from Alice (40 bytes) does not verify",
                    (s, wrong) -> {
                        s.formLobby(s.alice(), s.bob());
                        s.alice().key = wrong ? s.carol().key : s.alice().key;
                        Handshake handshake = s.bob().handshakeWith(s.alice());
                        s.bob().dial(s.alice()).send(new ConnectionRequest(handshake));
                        s.alice().to(s.bob()).send(s.alice().sign(new ConnectionAccepted(handshake, Bytes.EMPTY)));
                    }),
            fault("nonce-reuse", "Bob", "anyone can now compute Bob's private key", (s, wrong) -> {
                s.play(s.alice(), s.bob());
                for (String text : List.of("hello", wrong ? "again" : "hello")) {
                    s.bob()
                            .to(s.alice())
                            .send(s.bob().key.sign(new ChatSend(s.sessionId, text, Bytes.EMPTY), new SeededRandom(9)));
                }
            }));

    private SignatureFaults() {}

    /** Bob sends a good chat, then one whose signature is made in this way. */
    private static Fault slip(String code, String wording, BiFunction<ScriptedSession, Bytes, Bytes> signer) {
        return fault(code, "Bob", wording, (s, wrong) -> {
            s.play(s.alice(), s.bob());
            s.bob().to(s.alice()).send(s.bob().chat("first"));
            Bytes data = s.bob().signedBytes(CHAT);
            s.bob()
                    .to(s.alice())
                    .send(CHAT.withSignature(
                            wrong ? signer.apply(s, data) : s.bob().sign(data)));
        });
    }

    private static Bytes rearranged(Bytes signature, BiFunction<Bytes, Bytes, Bytes> arrangement) {
        return arrangement.apply(signature.first(20), signature.from(20));
    }

    private static Bytes withZeroAt(int index, ScriptedSession session, Bytes data) {
        return Stream.generate(() -> session.bob().sign(data))
                .filter(s -> s.u8(index) == 0)
                .findFirst()
                .orElseThrow();
    }

    private static Bytes der(Bytes r, Bytes s) {
        try {
            return Bytes.wrap(StandardDSAEncoding.INSTANCE.encode(null, r.unsigned(), s.unsigned()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

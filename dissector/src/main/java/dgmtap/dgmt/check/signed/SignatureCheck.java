package dgmtap.dgmt.check.signed;

import dgmtap.bytes.ByteRange;
import dgmtap.bytes.Bytes;
import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.crypto.Verification;
import dgmtap.dgmt.crypto.VerifyingKey;
import dgmtap.dgmt.diagnosis.SignatureDiagnosis;
import dgmtap.dgmt.event.FieldReference;
import dgmtap.dgmt.state.key.BackgroundVerifier;
import dgmtap.dgmt.state.key.SigningHistory;
import dgmtap.dgmt.state.lobby.Lobby;
import dgmtap.dgmt.state.lobby.Member;
import dgmtap.dgmt.state.peer.LinkEnd;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.MessageType;
import dgmtap.dgmt.wire.PeerMessage;
import dgmtap.dgmt.wire.PeerMessage.Round;
import dgmtap.field.FieldWriter;
import dgmtap.finding.Finding;
import dgmtap.finding.FindingText;
import dgmtap.finding.Rule;
import dgmtap.protocol.HashCounts;
import dgmtap.protocol.SignatureVerdict;
import java.util.List;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Whether a signature verifies, and so whether its message is authentic. The verification runs on another
 * thread, and its result is used when the message concludes.
 */
public final class SignatureCheck implements SignedMessageCheck {
    private final boolean isEnabled;
    private final BackgroundVerifier verifier = new BackgroundVerifier();
    private final NonceCheck nonces = new NonceCheck();

    /** If it is not enabled, every signature is unverifiable. */
    public SignatureCheck(boolean isEnabled) {
        this.isEnabled = isEnabled;
    }

    @Override
    public void check(CheckedMessage checked, LinkEnd end, @Nullable Member author, @Nullable Lobby lobby) {
        FieldReference announcement = author == null ? null : author.keyReference();
        if (announcement != null) {
            checked.addReference("key", "signature", announcement);
        }
        VerifyingKey key = author == null || !isEnabled ? null : author.key();
        if (author == null
                || key == null
                || author.revision().isLegacy() != checked.revision().isLegacy()) {
            checked.recordSignature(SignatureVerdict.UNVERIFIABLE);
            checked.setAuthentic(checked.isAuthentic() || (author != null && !isEnabled));
            return;
        }
        Decoded decoded = checked.decoded();
        SigningHistory.SignedData signedData = author.history().add(decoded.signedBytes());
        Future<Verification> task = signedData.verify(decoded.signature(), key, verifier);
        checked.steps().atConclusion(report -> {
            Verification verification = verifier.await(task);
            if (!verification.isValid()) {
                verification = tryOtherScope(checked, key);
            }
            if (verification.isValid()) {
                if (!checked.isRelayed()) {
                    end.markProven();
                }
                accept(checked, verification);
                nonces.check(checked, author, verification);
            } else {
                SignatureDiagnosis diagnosis = new SignatureDiagnosis(
                        decoded, author, key, signedData, end.link().lobbies());
                new InvalidSignatureFindings(
                                checked, end, author, diagnosis.find().orElse(null))
                        .report();
            }
        });
    }

    /** Marks the signature and hashes of a message that cannot be checked as unverifiable. */
    public static void leaveUnverified(CheckedMessage checked) {
        if (checked.message() instanceof PeerMessage.Signed) {
            checked.recordSignature(SignatureVerdict.UNVERIFIABLE);
        }
        if (checked.message() instanceof Round round) {
            checked.recordHashes(
                    new HashCounts(0, 0, round.filledHashCount(), round.hashes().size() - round.filledHashCount()));
        }
    }

    /** The specification can be read either way on whether a chat's length is signed. */
    private static Verification tryOtherScope(CheckedMessage checked, VerifyingKey key) {
        Decoded decoded = checked.decoded();
        if (decoded.type() != MessageType.CHAT_SEND) {
            return Verification.FAILED;
        }
        Bytes signed = decoded.signedBytes();
        boolean legacy = decoded.revision().isLegacy();
        Bytes other = legacy
                ? new FieldWriter().sized16(signed).toBytes()
                : signed.first(8).concat(signed.from(10));
        Verification verification = key.verify(other, decoded.signature());
        if (verification.isValid()) {
            ByteRange range = decoded.signedRange();
            List<ByteRange> parts = legacy
                    ? List.of(new ByteRange(range.start() - Short.BYTES, range.end()))
                    : List.of(
                            new ByteRange(range.start(), range.start() + 8),
                            new ByteRange(range.start() + 10, range.end()));
            String how = legacy
                    ? "only with the text's length; sign the text alone"
                    : "only without the text's length; sign that too";
            checked.addFinding(
                    DgmtRules.SIGNATURE_SCOPE,
                    "text_size",
                    "the signature of " + checked.title() + " verifies " + how + nameSignedBytes(checked, parts));
        }
        return verification;
    }

    /**
     * Returns a clause such as {@code ; it signs bytes 9 to 23, and must sign 10 to 23}. It is empty if there are no
     * parts, or if a slip has moved the bytes.
     */
    static String nameSignedBytes(CheckedMessage checked, List<ByteRange> parts) {
        Function<ByteRange, String> words = part -> FindingText.span(part.shift(checked.offset()));
        String signed =
                parts.stream().filter(part -> part.byteCount() > 0).map(words).collect(Collectors.joining(" and "));
        return signed.isEmpty() || checked.hasSlip()
                ? ""
                : "; it signs bytes " + signed + ", and must sign "
                        + words.apply(checked.decoded().signedRange());
    }

    private static void accept(CheckedMessage checked, Verification verification) {
        checked.setAuthentic(true);
        checked.recordSignature(SignatureVerdict.VALID);
        Verification.Oddity oddity = verification.oddity();
        if (oddity != null) {
            checked.add(finding(checked, DgmtRules.SIGNATURE_ENCODING, oddity.description())
                    .about(oddity.kind()));
        }
    }

    static Finding finding(CheckedMessage checked, Rule rule, String problem) {
        return checked.finding(rule, "", "the signature of " + checked.title() + " " + problem)
                .at(checked.inFrame(checked.decoded().signatureRange()));
    }
}

package dgmtap.dgmt.check;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.crypto.Verification;
import dgmtap.dgmt.crypto.VerifyingKey;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.MessageType;
import dgmtap.dgmt.wire.PeerMessage;
import dgmtap.dgmt.wire.PeerMessage.Round;
import dgmtap.field.FieldWriter;
import dgmtap.finding.Finding;
import dgmtap.finding.Rule;
import dgmtap.protocol.SignatureVerdict;
import dgmtap.text.Words;
import java.util.Optional;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** One signature: verified on another thread, and judged in turn. */
final class SignatureCheck {
    private final Exhibit exhibit;
    private boolean authentic;

    private SignatureCheck(Exhibit exhibit) {
        this.exhibit = exhibit;
        this.authentic = !exhibit.isRelayed();
    }

    static SignatureCheck start(Context context, Exhibit exhibit, LinkEnd end, @Nullable Member author) {
        SignatureCheck check = new SignatureCheck(exhibit);
        Mention announcement = author == null ? null : author.keyMention();
        if (announcement != null) {
            exhibit.refer("key", "signature", announcement);
        }
        VerifyingKey key = author == null || !context.options().verifySignatures() ? null : author.key();
        if (author == null
                || key == null
                || author.revision().isLegacy() != exhibit.revision().isLegacy()) {
            exhibit.recordSignature(SignatureVerdict.UNVERIFIABLE);
            check.authentic |= author != null && !context.options().verifySignatures();
            return check;
        }
        Decoded decoded = exhibit.decoded();
        SigningHistory.Signing signing = author.history().add(decoded.signedBytes());
        if (signing.verification == null || !signing.signature.equals(decoded.signature())) {
            signing.signature = decoded.signature();
            signing.verification = context.verifications().start(key, signing.data, signing.signature);
        }
        Future<Verification> task = signing.verification;
        exhibit.hearing().atConclusion(report -> {
            Verification verification = context.verifications().await(task);
            if (!verification.isValid()) {
                verification = check.tryOtherScope(key);
            }
            if (verification.isValid()) {
                end.isProven |= !exhibit.isRelayed();
                check.accept(verification);
                context.nonces().check(exhibit, author, verification);
            } else {
                check.reject(end, author, new SignatureDiagnosis(decoded, author, key, signing).find());
            }
        });
        return check;
    }

    static void leaveUnverified(Exhibit exhibit) {
        if (exhibit.message() instanceof PeerMessage.Signed) {
            exhibit.recordSignature(SignatureVerdict.UNVERIFIABLE);
        }
        if (exhibit.message() instanceof Round round) {
            exhibit.recordHashes(HashCheck.unchecked(round));
        }
    }

    static boolean verifies(Member member, Decoded signed) {
        VerifyingKey key = member.key();
        return key != null
                && key.verify(signed.signedBytes(), signed.signature()).isValid();
    }

    /**
     * Whether the author can be held to what the message says; known once it concludes. If a signature fails for no
     * known reason the bytes may have been changed, and whatever else is wrong with them has the same cause.
     */
    boolean isAuthentic() {
        return authentic;
    }

    /** The specification can be read either way on whether a chat's length is signed. */
    private Verification tryOtherScope(VerifyingKey key) {
        Decoded decoded = exhibit.decoded();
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
            String how = legacy
                    ? "only with the text's length; sign the text alone"
                    : "only without the text's length; sign that too";
            exhibit.accuse(
                    DgmtRules.SIGNATURE_SCOPE, "text_size", "the signature of " + exhibit.title() + " verifies " + how);
        }
        return verification;
    }

    private void accept(Verification verification) {
        authentic = true;
        exhibit.recordSignature(SignatureVerdict.VALID);
        Verification.Oddity oddity = verification.oddity();
        if (oddity != null) {
            exhibit.add(
                    finding(DgmtRules.SIGNATURE_ENCODING, oddity.description()).about(oddity.kind()));
        }
    }

    private void reject(LinkEnd end, Member author, Optional<SignatureDiagnosis.Cause> found) {
        SignatureDiagnosis.Cause cause = found.orElse(null);
        boolean otherKey = cause != null && cause.keyOwner() != author;
        authentic = cause != null && !otherKey;
        // A relay names only a peer ID, and that may have changed hands while the message was under way.
        if (exhibit.isRelayed() && cause != null && otherKey && cause.keyOwner().peerId() == author.peerId()) {
            exhibit.recordSignature(SignatureVerdict.VALID);
            return;
        } else if (exhibit.isRelayed() && cause == null && !author.wasPresentAt(exhibit.moment())) {
            exhibit.recordSignature(SignatureVerdict.UNVERIFIABLE);
            return;
        }
        exhibit.recordSignature(SignatureVerdict.INVALID);
        String culprit = author.name();
        String problem = cause == null
                ? "(" + Words.count(exhibit.decoded().signature().size(), "byte") + ") does not verify with "
                        + author.name() + "'s key"
                : "is invalid; it verifies " + cause.how();
        if (exhibit.isRelayed() && !authentic) {
            culprit = exhibit.sender();
            problem += ": " + culprit + " changed it, or passed on a bad one";
        } else if (!end.isProven && cause == null && author.seat() == null) {
            culprit += " or server";
            problem += " as the server announced it; what " + author.name() + " sent the server is not captured";
        } else if (!end.isProven && !authentic && (otherKey || !author.listensAt(end.endpoint))) {
            // Nothing shows that this end is who it says.
            culprit = author.name() + " (as claimed by " + end.endpoint + ")";
        }
        exhibit.add(
                finding(DgmtRules.SIGNATURE_INVALID, problem).blaming(culprit).about(cause == null ? "" : cause.how()));
    }

    private Finding finding(Rule rule, String problem) {
        return exhibit.finding(rule, "", "the signature of " + exhibit.title() + " " + problem)
                .at(exhibit.inFrame(exhibit.decoded().signatureRange()));
    }
}

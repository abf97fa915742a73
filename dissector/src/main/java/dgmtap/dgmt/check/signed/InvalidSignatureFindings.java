package dgmtap.dgmt.check.signed;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.diagnosis.SignatureDiagnosis;
import dgmtap.dgmt.state.key.SigningHistory;
import dgmtap.dgmt.state.lobby.Member;
import dgmtap.dgmt.state.lobby.Membership;
import dgmtap.dgmt.state.peer.HandshakeFault;
import dgmtap.dgmt.state.peer.LinkDirection;
import dgmtap.dgmt.state.peer.LinkEnd;
import dgmtap.dgmt.state.peer.PeerIds;
import dgmtap.dgmt.wire.PeerMessage;
import dgmtap.dgmt.wire.PeerMessage.ConnectionAcknowledged;
import dgmtap.finding.Evidence;
import dgmtap.finding.Finding;
import dgmtap.protocol.SignatureVerdict;
import dgmtap.text.Words;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Decides who is to blame for a signature that does not verify with its author's key, and words the finding. */
final class InvalidSignatureFindings {
    private final CheckedMessage checked;
    private final LinkEnd end;
    private final Member author;
    private final SignatureDiagnosis.@Nullable Cause cause;
    private final Bytes fingerprint;

    /** {@code end} is the end that sent the frame, and {@code cause} is null if no slip explains the signature. */
    InvalidSignatureFindings(
            CheckedMessage checked, LinkEnd end, Member author, SignatureDiagnosis.@Nullable Cause cause) {
        this.checked = checked;
        this.end = end;
        this.author = author;
        this.cause = cause;
        this.fingerprint =
                checked.signedDigest().concat(checked.decoded().signature()).sha1();
    }

    /** Records the verdict on the signature and whether the message is authentic, and reports any finding. */
    void report() {
        Member signer = cause == null ? null : cause.signer();
        boolean isAuthorsOwn =
                signer == author || (signer != null && !checked.isRelayed() && PeerIds.isSamePlayer(signer, author));
        checked.setAuthentic(isAuthorsOwn);
        if (checked.isRelayed()) {
            reportRelayed(signer);
        } else {
            reportDirect(signer, isAuthorsOwn);
        }
    }

    private void reportDirect(@Nullable Member signer, boolean isAuthorsOwn) {
        if (signer != null && PeerIds.isLaterHolder(signer, author) && (!end.isProven() || end.member() == signer)) {
            // The server's notices of a new holder of the ID came long after its first messages.
            checked.setAuthentic(true);
            checked.recordSignature(SignatureVerdict.VALID);
            return;
        } else if (cause == null && !end.isProven() && mayBeAnotherHolders()) {
            checked.recordSignature(SignatureVerdict.UNVERIFIABLE);
            return;
        }
        checked.recordSignature(SignatureVerdict.INVALID);
        author.history().addInvalid(fingerprint, SigningHistory.FROM_AUTHOR);
        if (!end.isProven() && cause == null && author.membership() == null) {
            checked.add(finding(
                    author.name() + " or server",
                    " as the server announced it; what " + author.name() + " sent the server is not captured"));
        } else if (!end.isProven() && !isAuthorsOwn && (signer != null || !isOnlyMemberAtEnd())) {
            // Nothing shows that this end is who it says.
            checked.add(finding(author.name() + " (as claimed by " + end.endpoint() + ")", ""));
        } else if (!end.isProven() && cause == null) {
            checked.add(finding(author.name(), ", and none has on this link; sign with the key sent to the server"));
        } else {
            checked.add(finding(author.name(), ""));
        }
        // Two programs may agree on a slip, and a peer may still hold the player's earlier key.
        if (checked.message() instanceof PeerMessage.HandshakeAnswer && !isAuthorsOwn) {
            boolean isKeyCertain = signer != null || (author.membership() != null && author.listensAt(end.endpoint()));
            end.recordHandshakeFault(HandshakeFault.inSignature(checked, () -> isKeyCertain || end.isProven()));
        }
    }

    /** Whether a direct message can be from an earlier or a later holder of the ID, whom the capture does not show. */
    private boolean mayBeAnotherHolders() {
        Membership ownLink = author.membership();
        return ownLink == null
                ? !PeerIds.isAtHost(author, end.endpoint())
                        && (checked.message() instanceof ConnectionAcknowledged
                                || !author.wasPresentAt(checked.moment()))
                : !ownLink.client().isTracked() && !areEarlierHoldersKnown();
    }

    /** Whether the address of the end fits the author, and no other member. */
    private boolean isOnlyMemberAtEnd() {
        return author.listensAt(end.endpoint())
                || (PeerIds.isAtHost(author, end.endpoint())
                        && author.lobby().members().stream()
                                .filter(member -> PeerIds.isAtHost(member, end.endpoint()))
                                .allMatch(member -> PeerIds.isSamePlayer(member, author)));
    }

    private void reportRelayed(@Nullable Member signer) {
        Member relay = end.member();
        boolean wasSentSo = wasSentSo(relay);
        if (!wasSentSo && signer != null && signer != author && signer.peerId() == author.peerId()) {
            // A relay names only a peer ID, and that may have changed hands while the message was under way.
            checked.recordSignature(SignatureVerdict.VALID);
            return;
        } else if (!wasSentSo && cause == null && !isAuthorCertain(relay)) {
            checked.recordSignature(SignatureVerdict.UNVERIFIABLE);
            return;
        }
        checked.recordSignature(SignatureVerdict.INVALID);
        Integer recipientId = end.opposite().peerId();
        if (recipientId != null) {
            author.history().addInvalid(fingerprint, recipientId);
        }
        if (signer == author) {
            checked.add(finding(author.name(), ""));
        } else if (!wasSentSo) {
            // The link on which the relay got the message may lag behind.
            end.link().peers().postponed().add(checked.moment(), () -> decideRelayed(relay, signer));
        }
    }

    private Optional<Finding> decideRelayed(@Nullable Member relay, @Nullable Member signer) {
        if (wasSentSo(relay)
                || PeerIds.recentHolders(author.lobby(), author.peerId(), checked.moment())
                        .anyMatch(holder -> holder != author && holder.hasSigned(checked.decoded()))) {
            return Optional.empty();
        }
        String sender = checked.sender();
        LinkDirection toRelay = directionTo(relay);
        if (signer != null && signer != author) {
            return Optional.of(finding(sender, "; From Peer ID must be " + signer.peerId() + ", the ID of the author"));
        } else if (relay == author) {
            return Optional.of(finding(sender, ""));
        } else if (toRelay != null && toRelay.isCompleteAfter(checked.moment())) {
            return Optional.of(finding(sender, ": " + author.name() + " never sent it so; " + sender + " changed it"));
        }
        return Optional.of(
                finding(author.name() + " or " + sender, ": " + sender + " changed it, or passed on a bad one"));
    }

    /** Whether the author sent these very bytes, or another relay handed them to this one. That is reported there. */
    private boolean wasSentSo(@Nullable Member relay) {
        return author.history().hasInvalid(fingerprint, SigningHistory.FROM_AUTHOR)
                || (relay != null && author.history().hasInvalid(fingerprint, relay.peerId()));
    }

    /** Whether a relayed message cannot be from another holder of the ID, whom the capture does not show. */
    private boolean isAuthorCertain(@Nullable Member relay) {
        return author.wasPresentAt(checked.moment())
                && (areEarlierHoldersKnown()
                        || (relay != null && relay.membership() != null && author.joinedAfter(relay)));
    }

    private boolean areEarlierHoldersKnown() {
        Member creator = author.lobby().creator();
        Membership creatorsLink = creator == null ? null : creator.membership();
        return author == creator
                || author.isKnownAt(PeerIds.longBefore(checked.moment()))
                || (creatorsLink != null && creatorsLink.isIntact());
    }

    private @Nullable LinkDirection directionTo(@Nullable Member relay) {
        return relay == null ? null : end.link().peers().latestDirection(author, relay);
    }

    /** Returns links to the bytes of this message that were signed in place of the right ones. */
    private List<Evidence> signedInstead() {
        return cause == null || checked.hasSlip()
                ? List.of()
                : cause.signedParts().stream()
                        .map(part -> new Evidence("the bytes that were signed", checked.place(), checked.inFrame(part)))
                        .toList();
    }

    private Finding finding(String culprit, String remark) {
        String problem = cause != null
                ? cause.explanation()
                : "(" + Words.count(checked.decoded().signature().size(), "byte") + ") does not verify with "
                        + author.name() + "'s key";
        return SignatureCheck.finding(
                        checked,
                        DgmtRules.SIGNATURE_INVALID,
                        problem
                                + remark
                                + SignatureCheck.nameSignedBytes(
                                        checked, cause == null ? List.of() : cause.signedParts()))
                .citing(author.introduction())
                .citing(signedInstead())
                .blaming(culprit)
                .about(cause == null ? "" : cause.explanation());
    }
}

package dgmtap.dgmt.check.lobby;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.check.server.ServerMessageCheck;
import dgmtap.dgmt.check.server.ServerMessageContext;
import dgmtap.dgmt.state.lobby.Client;
import dgmtap.dgmt.state.lobby.Member;
import dgmtap.dgmt.state.lobby.Membership;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.ServerMessage.UpdateClientStatus;
import dgmtap.finding.Evidence;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Whether a notice of a leave or a kick is about the right member, and has the right one of the two statuses. */
public final class DepartureCheck implements ServerMessageCheck {
    @Override
    public void check(CheckedMessage checked, ServerMessageContext context) {
        Client client = context.client();
        Membership membership = client.membership();
        if (!(context.message() instanceof UpdateClientStatus update)
                || update.status() == Answers.Status.JOINED
                || membership == null
                || !client.isTracked()
                || !client.isCertainlyInLobby(checked.moment())
                || !context.isWellFormed()
                || checked.hasError()) {
            return;
        }
        Member subject = membership.knownMember(update.peerId());
        if (subject == null) {
            checkStranger(checked, membership, update);
        } else if (update.status() == Answers.Status.LEFT) {
            checkLeft(checked, subject);
        } else if (!membership.leaveProgress().hasAskedToLeave()) {
            checkKicked(checked, membership, subject);
        }
    }

    /** A member may leave just as the recipient joins, and a leave that crosses a kick may be announced twice. */
    private static void checkStranger(CheckedMessage checked, Membership recipient, UpdateClientStatus update) {
        if (!recipient.mayKnow(update.peerId(), checked.moment())
                && (recipient.hasCreatedLobby() || recipient.isOlderThanLag(checked.moment()))) {
            String message = checked.title() + " says that peer " + update.peerId()
                    + (update.status() == Answers.Status.LEFT ? " left " : " was kicked from ")
                    + recipient.lobby().title()
                    + ", but " + checked.recipient() + " knows no such member";
            List<Integer> known =
                    recipient.knownMembers().stream().map(Member::peerId).toList();
            checked.addFinding(
                    DgmtRules.REPLY_MISMATCH,
                    "peer_id",
                    message,
                    "one of " + known,
                    update.peerId(),
                    recipient.entry());
        }
    }

    /** The subject's own link shows whether it did anything to leave before it was told that it is out. */
    private static void checkLeft(CheckedMessage checked, Member subject) {
        Membership own = subject.membership();
        if (own == null || !own.leaveProgress().isKickRequested()) {
            return;
        }
        checked.steps().atConclusion(() -> own.notices().latest(subject.peerId()) != null && own.isEnded(), report -> {
            if (own.leaveProgress().wasRemovedUnasked()) {
                Membership creator = own.lobby().creatorMembership();
                String message = checked.title() + " says that " + subject.name() + " left, but " + subject.name()
                        + " was kicked: a kick has status 2";
                addStatusFinding(
                        checked,
                        message,
                        Answers.Status.KICKED,
                        Answers.Status.LEFT,
                        creator == null ? null : creator.kickRequest(subject));
            }
        });
    }

    /**
     * Only the creator's own link shows for certain whom it asked to kick. A server may also kick of its own accord.
     */
    private static void checkKicked(CheckedMessage checked, Membership recipient, Member subject) {
        Membership creator = recipient.lobby().creatorMembership();
        if (recipient != creator) {
            checkKickByMember(checked, recipient, subject, creator);
            return;
        }
        Membership own = subject.membership();
        Member target = recipient.knownMembers().stream()
                .filter(recipient::hasAskedToKick)
                .findFirst()
                .orElse(null);
        if (recipient.hasAskedToKick(subject)) {
            return;
        } else if (target != null) {
            checked.steps().atConclusion(() -> recipient.departureOf(target) != null, report -> {
                if (recipient.departureOf(target) == null) {
                    String message = checked.title() + " says that " + subject.name() + ", peer " + subject.peerId()
                            + ", was kicked, but " + checked.recipient() + " asked to kick " + target.name() + ", peer "
                            + target.peerId();
                    checked.addUnlessGap(
                            recipient.client(),
                            checked.finding(DgmtRules.REPLY_MISMATCH, "peer_id", message)
                                    .comparing(target.peerId(), subject.peerId())
                                    .citing(recipient.kickRequest(target)));
                }
            });
        } else if (own != null && own.leaveProgress().hasAskedToLeave()) {
            String message = checked.title() + " says that " + subject.name() + " was kicked, but " + subject.name()
                    + " asked to leave, and nobody asked for a kick: a leave has status 1";
            addStatusFinding(checked, message, Answers.Status.LEFT, Answers.Status.KICKED, own.leaveRequest());
        }
    }

    private static void checkKickByMember(
            CheckedMessage checked, Membership recipient, Member subject, @Nullable Membership creator) {
        if (creator == null || creator.isLeaving() || !recipient.hasAskedToKick(subject)) {
            return;
        }
        checked.steps().atConclusion(() -> creator.departureOf(subject) != null, report -> {
            if (creator.departureOf(subject) != null
                    && creator.client().isTracked()
                    && !creator.hasAskedToKick(subject)) {
                String message =
                        checked.sender() + " kicked " + subject.name() + " at the request of " + checked.recipient()
                                + ", but only the creator, " + creator.own().name() + ", may kick";
                checked.addFinding(
                        DgmtRules.SHOULD_REFUSE,
                        "status",
                        message,
                        "no notice",
                        Answers.Status.KICKED,
                        recipient.kickRequest(subject));
            }
        });
    }

    private static void addStatusFinding(
            CheckedMessage checked,
            String message,
            Answers.Status expected,
            Answers.Status found,
            @Nullable Evidence request) {
        checked.addFinding(DgmtRules.REPLY_MISMATCH, "status", message, expected, found, request);
    }
}

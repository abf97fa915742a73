package dgmtap.dgmt.check.server;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.state.connection.Request;
import dgmtap.dgmt.state.lobby.Announcement;
import dgmtap.dgmt.state.lobby.Member;
import dgmtap.dgmt.state.lobby.Membership;
import dgmtap.finding.Finding;

/** Whether JOINED_LOBBY lists every member who was there when the joiner asked. */
public final class MemberListCheck implements ServerMessageCheck {
    @Override
    public void check(CheckedMessage checked, ServerMessageContext context) {
        Announcement announcement = context.announcement();
        Request request = context.request();
        if (announcement == null || announcement.recipient() == null || request == null || checked.hasError()) {
            return;
        }
        for (Member member : announcement.lobby().members()) {
            if (!announcement.includes(member)
                    && member.isKnownAt(request.moment())
                    && !member.name().equals(checked.recipient())) {
                String message = checked.title() + " does not list " + member.name() + " as peer " + member.peerId();
                addIfMemberStays(checked, member, checked.finding(DgmtRules.REPLY_MISMATCH, "clients", message));
            }
        }
    }

    /** Adds a finding that rests on a member's presence, unless its own link shows that it was just leaving. */
    static void addIfMemberStays(CheckedMessage checked, Member member, Finding finding) {
        Membership membership = member.membership();
        if (membership != null && membership.isIntact() && member.isPresent()) {
            checked.steps().atConclusion(() -> !member.isPresent(), report -> {
                if (member.staysAfter(checked.moment())) {
                    checked.addUnlessGap(membership.client(), finding);
                }
            });
        }
    }
}

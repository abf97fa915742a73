package dgmtap.dgmt.check.peer;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.state.lobby.Member;
import dgmtap.dgmt.state.peer.HandshakeStep;
import dgmtap.dgmt.state.peer.PeerIds;
import dgmtap.dgmt.wire.PeerMessage.ConnectionRequest;
import dgmtap.finding.Finding;
import dgmtap.stream.Moment;
import dgmtap.stream.Side;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Whether the right one of two peers dialled: the one that joined last in 1.2, and first in 1.1. */
public final class DiallerCheck implements HandshakeCheck {
    @Override
    public void check(CheckedMessage checked, HandshakeStep step) {
        boolean dials = checked.message() instanceof ConnectionRequest
                || step.sender() == step.link().end(Side.INITIATOR);
        Member caller = step.sender().presumed();
        Member listener = step.listener();
        if (!dials
                || step.isMisaddressed()
                || caller == null
                || listener == null
                || caller.lobby() != listener.lobby()) {
            return;
        }
        boolean isLegacy = checked.revision().isLegacy();
        Moment moment = checked.moment();
        if (isWrong(caller, listener, isLegacy, moment)) {
            String message = caller.name() + " dialled " + listener.name() + ", but " + listener.name() + " joined "
                    + (isLegacy ? "first" : "last") + " and so must dial";
            Finding finding = checked.finding(DgmtRules.WRONG_DIALLER, "", message)
                    .inSection("4")
                    .citing(listener.introduction())
                    .citing(caller.introduction());
            step.link()
                    .peers()
                    .postponed()
                    .add(moment, () -> Optional.of(finding).filter(any -> isWrong(caller, listener, isLegacy, moment)));
        }
    }

    /** Either ID may be changing hands, so the call must be wrong for all who have had the two IDs of late. */
    private static boolean isWrong(Member caller, Member listener, boolean isLegacy, Moment moment) {
        List<Member> listeners = possibleHolders(listener, moment);
        return possibleHolders(caller, moment).stream()
                .allMatch(from ->
                        listeners.stream().allMatch(to -> isLegacy ? from.joinedAfter(to) : to.joinedAfter(from)));
    }

    private static List<Member> possibleHolders(Member member, Moment moment) {
        return Stream.concat(Stream.of(member), PeerIds.recentHolders(member.lobby(), member.peerId(), moment))
                .toList();
    }
}

package dgmtap.dgmt.check.peer;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.state.lobby.Member;
import dgmtap.dgmt.state.lobby.Membership;
import dgmtap.dgmt.state.peer.LinkEnd;
import dgmtap.dgmt.state.peer.LinkIdentity;
import dgmtap.finding.Finding;
import dgmtap.finding.Place;
import java.time.Duration;

/** Whether a peer stops sending to another after being told that the other has left. */
public final class LinkClosedCheck implements PeerMessageCheck {

    private static final Duration TIME_TO_CLOSE = Duration.ofSeconds(5);

    @Override
    public void check(CheckedMessage checked, LinkIdentity identity, LinkEnd end) {
        Member own = end.member();
        Membership membership = own == null ? null : own.membership();
        Member other = identity.opposite(end).member();
        Place told = membership == null || other == null ? null : membership.departureOf(other);
        if (told != null
                && told.moment().nanos() > identity.openedAt().nanos()
                && checked.moment().isLaterThan(told.moment(), TIME_TO_CLOSE)) {
            String message = checked.sender() + " still sends to " + checked.recipient() + " after being told, in "
                    + told.moment().packetName() + ", that " + checked.recipient() + " had left";
            checked.add(Finding.of(DgmtRules.LINK_NOT_CLOSED, checked.place(), checked.sender(), message)
                    .citing("the notice", told));
        }
    }
}

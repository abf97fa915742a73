package dgmtap.dgmt.state.lobby;

import dgmtap.dgmt.event.ObservedMessage;
import dgmtap.dgmt.wire.PeerInfo;
import dgmtap.stream.Moment;
import org.jspecify.annotations.Nullable;

/** Finds the member that a notice of a join is about. */
final class JoinerLookup {
    private JoinerLookup() {}

    /** Returns the member, and adds it to the recipient's lobby if it is new. */
    static Member findOrAdd(ObservedMessage notice, Membership recipient, PeerInfo announced) {
        Member known = findDeparted(notice.moment(), recipient, announced);
        known = known != null ? known : findUnderOtherId(notice.moment(), recipient, announced);
        return known != null
                ? known
                : recipient.lobby().findOrAddMember(announced, notice.revision(), true, notice.moment());
    }

    /** On a link that lags, the notice may be about somebody whom the other links have seen come and go. */
    private static @Nullable Member findDeparted(Moment moment, Membership recipient, PeerInfo announced) {
        Member oldest = null;
        for (Member member : recipient.lobby().members()) {
            if (recipient.isIntact()
                    && !member.isPresent()
                    && member.joinedAfter(recipient.own())
                    && member.isDescribedBy(announced)
                    && member.mayHaveBeenPresent(moment, moment)
                    && recipient.departureOf(member) == null) {
                oldest = member;
            }
        }
        return oldest;
    }

    /** A notice with the wrong peer ID still means the member who has its name, address and key. */
    private static @Nullable Member findUnderOtherId(Moment moment, Membership recipient, PeerInfo announced) {
        for (Membership other : recipient.lobby().memberships()) {
            PeerInfo info = other.own().info();
            if (!other.isLeaving()
                    && !recipient.mayKnow(info.peerId(), moment)
                    && info.key().equals(announced.key())
                    && info.endpoint().equals(announced.endpoint())
                    && info.displayName().equals(announced.displayName())
                    && !other.client().hasLeftLobbyRecently(moment)) {
                return other.own();
            }
        }
        return null;
    }
}

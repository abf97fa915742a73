package dgmtap.dgmt.state.peer;

import dgmtap.dgmt.state.lobby.Lobby;
import dgmtap.dgmt.state.lobby.Member;
import dgmtap.dgmt.state.lobby.Membership;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Answers who has had a peer ID in a lobby, and whether the capture can tell. IDs pass on when a member leaves. */
public final class PeerIds {
    private PeerIds() {}

    /** Returns all known members who have had this ID, newest first. */
    public static Stream<Member> holders(Lobby lobby, int peerId) {
        return lobby.members().stream().filter(member -> member.peerId() == peerId);
    }

    /** Returns the holders of an ID, without those who had left so long before that all must have known it. */
    public static Stream<Member> recentHolders(Lobby lobby, int peerId, Moment moment) {
        return holders(lobby, peerId).filter(member -> member.staysAfter(longBefore(moment)));
    }

    /** Whether the capture shows all that the server told this member of its lobby, until after that moment. */
    public static boolean hasCompleteNotices(Member member, Moment moment) {
        Membership membership = member.membership();
        return membership != null
                && membership.isIntact()
                && membership.client().unconfirmedFindings().isCompleteAfter(moment);
    }

    /** Whether the capture shows everybody whose message can be under way at that moment, even if they have left. */
    public static boolean areAllKnown(Lobby lobby, Moment moment) {
        return lobby.members().stream()
                .filter(member -> member == lobby.creator() || member.isKnownAt(longBefore(moment)))
                .anyMatch(member -> member.isKnownAt(moment) && hasCompleteNotices(member, moment));
    }

    /** Whether a member's own server link was being captured at that moment, so that all members were known. */
    static boolean wasObservedAt(Lobby lobby, Moment moment) {
        return lobby.members().stream().anyMatch(member -> {
            Membership membership = member.membership();
            return membership != null && membership.isIntact() && member.isKnownAt(moment);
        });
    }

    /** Returns the membership under which a player who has left came back with the same ID and another key, or null. */
    static @Nullable Member rejoinedAs(Member departed) {
        return holders(departed.lobby(), departed.peerId())
                .takeWhile(member -> member != departed)
                .filter(member -> isSamePlayer(member, departed)
                        && !member.info().key().equals(departed.info().key())
                        && (member.membership() != null || departed.membership() == null))
                .findFirst()
                .orElse(null);
    }

    /** Whether a member got the peer ID that another had before it. */
    public static boolean isLaterHolder(Member member, Member earlier) {
        return holders(earlier.lobby(), earlier.peerId())
                .takeWhile(holder -> holder != earlier)
                .anyMatch(holder -> holder == member);
    }

    /** Whether two memberships have one name and one host. */
    public static boolean isSamePlayer(Member one, Member other) {
        return one.name().equals(other.name()) && isAtHost(one, other.info().endpoint());
    }

    /** Whether a member listens on the host of this endpoint, at whichever port. */
    public static boolean isAtHost(Member member, Endpoint endpoint) {
        return member.info().endpoint().address().equals(endpoint.address());
    }

    /** Returns a moment so much earlier that no message sent then is still under way. */
    public static Moment longBefore(Moment moment) {
        return moment.at(moment.nanos() - PostponedFindings.DELAY.toNanos());
    }
}

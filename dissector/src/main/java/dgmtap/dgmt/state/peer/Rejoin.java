package dgmtap.dgmt.state.peer;

import dgmtap.dgmt.event.ObservedMessage;
import dgmtap.dgmt.state.lobby.Member;
import dgmtap.dgmt.state.lobby.Membership;
import dgmtap.dgmt.wire.PeerMessage.Round;
import dgmtap.stream.Moment;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether one end of a link signs with an outdated key: that of a player who has since left and joined again
 * with another. The old key still counts for a message that can have been under way.
 */
final class Rejoin {
    private final LinkEnd end;
    private long searchedAtChange = -1;
    private @Nullable Member rejoined;

    Rejoin(LinkEnd end) {
        this.end = end;
    }

    /**
     * Returns the player's new membership if the message has to be signed with its key, and otherwise null.
     *
     * @param changeCount see {@link LobbyRegistry#changeCount}
     */
    @Nullable
    Member findIfKeyIsOutdated(Member departed, ObservedMessage signed, long changeCount) {
        if (searchedAtChange != changeCount) {
            searchedAtChange = changeCount;
            rejoined = PeerIds.rejoinedAs(departed);
        }
        Member current = rejoined;
        if (current == null || current == departed) {
            return null;
        }
        boolean isOutdated = current.isKnownAt(PeerIds.longBefore(signed.moment()))
                || isSecondLink(departed, current)
                || (signed.message() instanceof Round && hasOnlyPlayedAs(current, departed));
        return isOutdated ? current : null;
    }

    /** Whether the old membership has already had its link with this peer, so that this one is not merely late. */
    private boolean isSecondLink(Member departed, Member current) {
        Member other = end.opposite().likelyMember();
        LinkDirection earlier = other == null ? null : end.link().peers().latestDirection(departed, other);
        Moment openedAt = end.link().openedAt();
        return earlier != null
                && earlier != end.direction()
                && earlier.hasHandshakeEndedBefore(openedAt)
                && current.isKnownAt(openedAt);
    }

    private static boolean hasOnlyPlayedAs(Member current, Member departed) {
        Membership before = departed.membership();
        Membership after = current.membership();
        return before != null
                && after != null
                && before.isIntact()
                && before.gameNumber() < 0
                && after.gameNumber() >= 0;
    }
}

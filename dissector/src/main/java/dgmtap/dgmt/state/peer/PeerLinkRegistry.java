package dgmtap.dgmt.state.peer;

import dgmtap.dgmt.state.lobby.Member;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/** What the peer links of one analysis share: which members have had a link, and the findings that are postponed. */
public final class PeerLinkRegistry {
    private final PostponedFindings postponed = new PostponedFindings();

    /** By sender and then by recipient. The keys are weak, so an entry lasts only while both members are known. */
    private final Map<Member, Map<Member, LinkDirection>> directions = new WeakHashMap<>();

    public PostponedFindings postponed() {
        return postponed;
    }

    /** Returns the direction from one member to another of their latest link, or null if the capture shows none. */
    public @Nullable LinkDirection latestDirection(Member sender, Member recipient) {
        Map<Member, LinkDirection> byRecipient = directions.get(sender);
        return byRecipient == null ? null : byRecipient.get(recipient);
    }

    void addDirection(Member sender, Member recipient, LinkDirection direction) {
        directions.computeIfAbsent(sender, any -> new WeakHashMap<>()).put(recipient, direction);
    }
}

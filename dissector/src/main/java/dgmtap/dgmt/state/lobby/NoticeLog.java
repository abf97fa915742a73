package dgmtap.dgmt.state.lobby;

import dgmtap.dgmt.state.connection.ServerActivity;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.PeerInfo;
import dgmtap.stream.Moment;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The latest notices that one member of a lobby received about each peer ID. */
public final class NoticeLog {
    private final Map<Integer, Notice> latest = new HashMap<>();
    private final Map<Integer, Moment> latestDepartures = new HashMap<>();

    NoticeLog() {}

    void add(int peerId, Notice notice) {
        latest.put(peerId, notice);
        if (notice.status() != Answers.Status.JOINED) {
            latestDepartures.put(peerId, notice.moment());
        }
    }

    void clear() {
        latest.clear();
        latestDepartures.clear();
    }

    /** Returns the latest notice about a peer ID, or null. */
    public @Nullable Notice latest(int peerId) {
        return latest.get(peerId);
    }

    /** Whether a notice about a peer ID came shortly before this moment, or at any time since. */
    boolean hasRecent(int peerId, Moment moment) {
        Notice notice = latest.get(peerId);
        return notice != null && !moment.isLaterThan(notice.moment(), ServerActivity.MAX_LAG);
    }

    /** Does the same as {@link #hasRecent}, for leaves and kicks alone. */
    boolean hasRecentDeparture(int peerId, Moment moment) {
        Moment departedAt = latestDepartures.get(peerId);
        return departedAt != null && !moment.isLaterThan(departedAt, ServerActivity.MAX_LAG);
    }

    /** Whether the latest notice about a joiner's peer ID is of that join, whose request came at this moment. */
    public boolean hasJoinOf(PeerInfo joiner, Moment request) {
        Notice notice = latest.get(joiner.peerId());
        return notice != null
                && notice.status() == Answers.Status.JOINED
                && hasRecent(joiner.peerId(), request)
                && notice.subject() != null
                && notice.subject().isDescribedBy(joiner);
    }
}

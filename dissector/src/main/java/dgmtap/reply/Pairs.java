package dgmtap.reply;

import dgmtap.bounded.LruMap;
import dgmtap.finding.Finding;
import dgmtap.protocol.Judgement;
import dgmtap.stream.Connection;
import dgmtap.stream.Moment;
import dgmtap.stream.Side;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/** The requests and replies of all connections of one protocol, during one run. It is not thread-safe. */
public final class Pairs {
    private static final int MAX_PENDING_REQUESTS = 65_536;

    /** The UDP flows in which a request may yet time out. */
    final Set<ConnectionPairs> waitingFlows = new LinkedHashSet<>();

    /** How many requests each connection has pending. The one that has been silent longest is evicted first. */
    private final LruMap<ConnectionPairs, Integer> pendingCounts = new LruMap<>(
            LruMap.Order.ACCESS, MAX_PENDING_REQUESTS, Integer::longValue, (evicted, any) -> evicted.forgetRequests());

    /** Starts on a connection or a UDP flow. {@code names} gives what its sides are called at the time of a finding. */
    public ConnectionPairs open(Connection connection, Function<Side, String> names) {
        return new ConnectionPairs(connection, names, this);
    }

    /** Beyond the limit, other connections forget their requests. */
    void setPendingCount(ConnectionPairs connection, int count) {
        if (count > 0) {
            pendingCounts.put(connection, count);
        } else {
            pendingCounts.remove(connection);
        }
    }

    /** Reports the requests over UDP whose time is up. A flow has no close, and may never have another event. */
    public Judgement advance(Moment now) {
        if (waitingFlows.isEmpty()) {
            return Judgement.NOTHING;
        }
        List<Finding> findings = new ArrayList<>(0);
        for (ConnectionPairs flow : List.copyOf(waitingFlows)) {
            findings.addAll(flow.expire(now));
        }
        return findings.isEmpty() ? Judgement.NOTHING : Judgement.settled(report -> findings.forEach(report::finding));
    }
}

package dgmtap.reply;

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
    /** The UDP flows in which a request may yet time out. */
    private final Set<ConnectionPairs> waitingFlows = new LinkedHashSet<>();

    /** Starts on a connection or a UDP flow. {@code names} gives what its sides are called at the time of a finding. */
    public ConnectionPairs open(Connection connection, Function<Side, String> names) {
        return new ConnectionPairs(connection, names, waitingFlows);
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

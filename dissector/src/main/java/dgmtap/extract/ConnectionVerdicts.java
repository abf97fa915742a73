package dgmtap.extract;

import dgmtap.analysis.AnalysisListener;
import dgmtap.finding.Finding;
import dgmtap.finding.Severity;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Message;
import dgmtap.stream.Connection;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Route;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Sums up the verdicts on each connection of a run, so that they can be compared with those of a run on fewer packets.
 * Numbers differ between the two, so connections are compared by their endpoints.
 */
final class ConnectionVerdicts implements AnalysisListener {
    /** Each takes about 1 KB, here and in {@link RelatedConnections}. */
    static final long MAX_CONNECTIONS = Runtime.getRuntime().maxMemory() / 4096;

    private final Map<Long, Verdicts> byNumber = new HashMap<>();
    private boolean hasOverflowed;

    private record Accusation(String code, Severity severity, String culprit) {}

    private static final class Verdicts {
        private final Route route;
        private final Set<Accusation> accusations = new HashSet<>(0);
        /** The sum of the hashes of all results, which does not depend on their order. */
        private long digest;

        Verdicts(Route route) {
            this.route = route;
        }
    }

    @Override
    public void message(Message message) {
        Verdicts verdicts = verdictsOf(message.frame().connection());
        verdicts.digest += hash(
                message.type(),
                String.valueOf(message.signature()),
                message.hashes().toString());
        message.findings().forEach(finding -> add(verdicts, finding));
    }

    @Override
    public void event(String protocol, FrameEvent event) {
        verdictsOf(event.connection());
    }

    @Override
    public void finding(Finding finding) {
        Verdicts verdicts = byNumber.get(finding.place().connection());
        if (verdicts != null) {
            add(verdicts, finding);
        }
    }

    private static void add(Verdicts verdicts, Finding finding) {
        Accusation accusation =
                new Accusation(finding.code(), finding.severity(), Objects.toString(finding.culprit(), ""));
        verdicts.digest += hash(accusation.code, accusation.severity.name(), accusation.culprit);
        if (finding.severity() != Severity.NOTE) {
            verdicts.accusations.add(accusation);
        }
    }

    /** Squaring keeps a change in one result from being cancelled by the opposite change in another. */
    private static long hash(String... parts) {
        long code = List.of(parts).hashCode();
        return code * code + code;
    }

    private Verdicts verdictsOf(Connection connection) {
        Verdicts verdicts = byNumber.get(connection.number());
        if (verdicts == null) {
            verdicts = new Verdicts(new Route(connection.initiator(), connection.acceptor()));
            hasOverflowed |= byNumber.size() >= MAX_CONNECTIONS;
            if (!hasOverflowed) {
                byNumber.put(connection.number(), verdicts);
            }
        }
        return verdicts;
    }

    /** Whether the run had more than {@link #MAX_CONNECTIONS}, so that some are not known. */
    boolean hasOverflowed() {
        return hasOverflowed;
    }

    Set<Long> connections() {
        return byNumber.keySet();
    }

    /** Returns these connections, and all others that lead to the same listening ends. */
    Set<Long> withSameServers(Set<Long> connections) {
        Set<Endpoint> servers = select(connections).stream()
                .map(verdicts -> verdicts.route.destination())
                .collect(Collectors.toSet());
        return byNumber.entrySet().stream()
                .filter(each -> servers.contains(each.getValue().route.destination()))
                .map(Map.Entry::getKey)
                .collect(Collectors.toSet());
    }

    /**
     * Whether a run on the packets of the {@code kept} connections gave the {@code wanted} ones the verdicts that they
     * have here, and has no error or warning that this run lacks.
     */
    boolean areRepeatedBy(ConnectionVerdicts rerun, Set<Long> wanted, Set<Long> kept) {
        Map<Route, Long> before = digests(select(kept));
        Map<Route, Long> after = digests(rerun.byNumber.values());
        return select(wanted).stream()
                        .allMatch(
                                each -> before.getOrDefault(each.route, 0L).equals(after.getOrDefault(each.route, 0L)))
                && accusations(select(kept)).containsAll(accusations(rerun.byNumber.values()));
    }

    private List<Verdicts> select(Set<Long> connections) {
        return connections.stream().map(byNumber::get).filter(Objects::nonNull).toList();
    }

    private static Map<Route, Long> digests(Collection<Verdicts> all) {
        return all.stream().collect(Collectors.toMap(each -> each.route, each -> each.digest, Long::sum));
    }

    private static Set<Map.Entry<Route, Accusation>> accusations(Collection<Verdicts> all) {
        return all.stream()
                .flatMap(each -> each.accusations.stream().map(accusation -> Map.entry(each.route, accusation)))
                .collect(Collectors.toSet());
    }
}

package dgmtap.extract;

import dgmtap.analysis.AnalysisListener;
import dgmtap.filter.Filter;
import dgmtap.finding.Finding;
import dgmtap.protocol.Insight;
import dgmtap.protocol.Message;
import dgmtap.stream.Moment;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Finds the connections that match a filter, and those that are related to them. Connections are related if their
 * profiles are part of the same thing, such as a lobby, or if each is related to a third.
 */
final class RelatedConnections implements AnalysisListener {
    private final Set<Long> matching = new HashSet<>();
    /** A union-find forest over the IDs of profiles and connections. A root has no entry. */
    private final Map<String, String> parents = new HashMap<>();

    private Filter filter;

    RelatedConnections(Filter filter) {
        this.filter = filter;
    }

    @Override
    public boolean wantsInsights() {
        return true;
    }

    @Override
    public void started(Moment first) {
        filter = filter.startingAt(first);
    }

    @Override
    public void message(Message message) {
        long connection = message.frame().connection().number();
        if (!matching.contains(connection) && filter.matches(message)) {
            addMatch(connection);
        }
        for (Insight.Profile profile : message.insights(Insight.Profile.class)) {
            join(idOf(connection), profile.id());
            profile.partOf().forEach(whole -> join(profile.id(), whole));
        }
    }

    @Override
    public void finding(Finding finding) {
        Long connection = finding.place().connection();
        if (connection != null && filter.matches(finding)) {
            addMatch(connection);
        }
    }

    private void addMatch(long connection) {
        if (matching.size() <= ConnectionVerdicts.MAX_CONNECTIONS) {
            matching.add(connection);
        }
    }

    Set<Long> matching() {
        return matching;
    }

    /** Returns these connections, and those of {@code all} that are related to one of them. */
    Set<Long> withRelated(Set<Long> connections, Set<Long> all) {
        Set<String> roots = connections.stream().map(each -> root(idOf(each))).collect(Collectors.toSet());
        Set<Long> related = new HashSet<>(connections);
        all.stream().filter(each -> roots.contains(root(idOf(each)))).forEach(related::add);
        return related;
    }

    private static String idOf(long connection) {
        return "#" + connection;
    }

    private void join(String one, String other) {
        String first = root(one);
        String second = root(other);
        if (!first.equals(second) && parents.size() < 4 * ConnectionVerdicts.MAX_CONNECTIONS) {
            parents.put(first, second);
        }
    }

    /** Shortens the path as it goes, by pointing each node at its grandparent. */
    private String root(String id) {
        String node = id;
        for (String parent = parents.get(node); parent != null; parent = parents.get(node)) {
            String grandparent = parents.getOrDefault(parent, parent);
            parents.put(node, grandparent);
            node = grandparent;
        }
        return node;
    }
}

package dgmtap.replay.script;

import dgmtap.analysis.AnalysisListener;
import dgmtap.filter.Filter;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Message;
import dgmtap.protocol.Protocol;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import dgmtap.text.Words;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Listens to the analysis of a recording, and makes a {@link Script} of it. */
public final class ScriptBuilder implements AnalysisListener {
    /** An estimate of the memory that a step or a connection takes, apart from its bytes. */
    private static final int BOOKKEEPING_BYTES = 400;

    private static final int MAX_LISTED_SERVERS = 5;

    private final List<Protocol> protocols;
    private final Predicate<Protocol> answersInOrder;
    private final long maxBytes;
    private final Map<Long, RecordedConnection> connections = new LinkedHashMap<>();
    private Filter filter;
    private long heldBytes;

    private record Server(String protocol, Endpoint address) {
        @Override
        public String toString() {
            return protocol + " at " + address;
        }
    }

    /**
     * Creates a builder.
     *
     * @param answersInOrder whether only the order of a protocol's replies says which request each one answers
     * @param filter selects the connections that have a matching message
     * @param maxBytes how much memory the recording may take
     */
    public ScriptBuilder(List<Protocol> protocols, Predicate<Protocol> answersInOrder, Filter filter, long maxBytes) {
        this.answersInOrder = answersInOrder;
        this.protocols = protocols;
        this.filter = filter;
        this.maxBytes = maxBytes;
    }

    @Override
    public void started(Moment first) {
        filter = filter.startingAt(first);
    }

    @Override
    public void message(Message message) {
        RecordedConnection connection = connectionOf(message.protocol(), message.frame());
        if (connection != null) {
            connection.isSelected = connection.isSelected || filter.matches(message);
            if (connection.add(message)) {
                heldBytes += BOOKKEEPING_BYTES + message.frame().bytes().size();
            }
        }
    }

    @Override
    public void event(String protocol, FrameEvent event) {
        RecordedConnection connection = connectionOf(protocol, event);
        if (connection != null) {
            connection.isSelected = connection.isSelected || filter.matches(event.place());
            connection.add(event);
            heldBytes += BOOKKEEPING_BYTES + event.bytes().size();
        }
    }

    /** Returns null once the recording has proved too large. */
    private @Nullable RecordedConnection connectionOf(String protocolName, FrameEvent event) {
        if (heldBytes > maxBytes) {
            connections.clear();
            return null;
        }
        return connections.computeIfAbsent(event.connection().number(), number -> {
            heldBytes += BOOKKEEPING_BYTES;
            Protocol protocol = protocols.stream()
                    .filter(each -> each.names().contains(protocolName))
                    .findFirst()
                    .orElseThrow();
            return new RecordedConnection(protocol, event.connection(), answersInOrder.test(protocol));
        });
    }

    /** Returns the script, once the analysis has finished. */
    public Script build() throws UnreplayableException {
        if (heldBytes > maxBytes) {
            throw new UnreplayableException("its messages take more than " + (maxBytes >> 20)
                    + " MiB of memory; take a part of it with -c, or with dgmtap read -Y FILTER -w FILE");
        }
        List<RecordedConnection> selected =
                connections.values().stream().filter(each -> each.isSelected).toList();
        List<RecordedConnection> toServers = selected.stream()
                .filter(each -> !each.isPeerLink && !each.isEmpty())
                .toList();
        List<RecordedConnection> whole =
                toServers.stream().filter(each -> !each.beganEarlier()).toList();
        if (whole.isEmpty()) {
            throw new UnreplayableException(whyNone(selected, toServers));
        }
        requireOneServer(whole);
        Protocol protocol = whole.get(0).protocol;
        long lateCount = toServers.stream()
                .filter(each -> each.beganEarlier() && each.protocol.equals(protocol))
                .count();
        List<String> notes = new ArrayList<>();
        noteLeftOut(notes, lateCount, "connection", "that began before the recording");
        noteLeftOut(notes, selected.stream().filter(each -> each.isPeerLink).count(), "connection", "between peers");
        noteLeftOut(
                notes,
                selected.stream().mapToLong(each -> each.sideDatagramCount).sum(),
                "datagram",
                "on ports that the server announced");
        Optional<RecordedConnection.Break> end = whole.stream()
                .map(each -> each.firstBreak)
                .filter(Objects::nonNull)
                .min(Comparator.comparingLong(each -> each.moment().position()));
        Optional<String> whyCut = end.map(at -> "ends before " + at.moment().packetName() + ": " + at.reason());
        whyCut.ifPresent(reason -> notes.add("the replay " + reason));
        long limit = end.map(at -> at.moment().position()).orElse(Long.MAX_VALUE);
        List<Step> steps = whole.stream()
                .flatMap(each -> each.steps().stream())
                .filter(step -> step.moment().position() < limit)
                .sorted(Comparator.comparingLong(step -> step.moment().position()))
                .toList();
        if (steps.stream().noneMatch(step -> step.kind() == Step.Kind.SEND || step.kind() == Step.Kind.REPLY)) {
            throw new UnreplayableException("there is nothing to replay, since it " + whyCut.orElseThrow());
        }
        return new Script(protocol, steps, List.copyOf(notes), end.isPresent(), lateCount > 0);
    }

    private static void noteLeftOut(List<String> notes, long count, String noun, String which) {
        if (count > 0) {
            notes.add("left out: " + Words.count(count, noun) + " " + which);
        }
    }

    private String whyNone(List<RecordedConnection> selected, List<RecordedConnection> toServers) {
        if (!toServers.isEmpty()) {
            return "its connections began before the recording did, so what the clients sent first is unknown";
        } else if (selected.isEmpty() && !connections.isEmpty()) {
            return "no message matches the filter";
        }
        return "it holds no messages between a client and a server";
    }

    private static void requireOneServer(List<RecordedConnection> whole) throws UnreplayableException {
        List<Server> servers = whole.stream()
                .map(each -> new Server(each.protocol.names().get(0), each.connection.acceptor()))
                .distinct()
                .toList();
        if (servers.size() > 1) {
            Endpoint first = servers.get(0).address();
            throw new UnreplayableException("it has " + servers.size() + " servers ("
                    + servers.stream()
                            .limit(MAX_LISTED_SERVERS)
                            .map(Server::toString)
                            .collect(Collectors.joining(", "))
                    + (servers.size() > MAX_LISTED_SERVERS ? ", …" : "") + "); choose one, as with -Y '"
                    + (first.address().size() == 4 ? "ip" : "ipv6") + ".dst == " + first.host() + " && "
                    + (whole.get(0).isUdp() ? "udp" : "tcp") + ".dstport == " + first.port() + "'");
        }
    }
}

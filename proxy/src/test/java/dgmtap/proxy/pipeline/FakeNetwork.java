package dgmtap.proxy.pipeline;

import dgmtap.analysis.Analysis;
import dgmtap.bytes.Bytes;
import dgmtap.protocol.Protocol;
import dgmtap.proxy.rewrite.Relay;
import dgmtap.status.ConnectionStatus;
import dgmtap.stream.Connection;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import dgmtap.stream.StreamListener;
import java.io.IOException;
import java.net.BindException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** Takes the pipeline's commands and keeps them for a test to look at. Its clock moves only when told to. */
final class FakeNetwork implements ProxyCommands {
    /** The addresses of the proxy's host, towards its clients and towards the server. */
    static final String FACING_CLIENTS = "192.0.2.1";

    static final String FACING_SERVER = "198.51.100.1";

    final List<String> log = new ArrayList<>();
    final Map<Endpoint, RelayRoute> relays = new LinkedHashMap<>();
    final Map<Endpoint, BiConsumer<Endpoint, Bytes>> udpSockets = new HashMap<>();
    /** Each as "source > destination payload". */
    final List<String> datagrams = new ArrayList<>();

    /** For each connected UDP socket: delivers an ICMP port unreachable to it. */
    final Map<Endpoint, Runnable> refusals = new HashMap<>();

    int maxUdpSockets = Integer.MAX_VALUE;
    Duration analysisLag = Duration.ZERO;

    private final NavigableSet<Timer> timers =
            new TreeSet<>(Comparator.comparingLong(Timer::dueNanos).thenComparingLong(Timer::number));
    private final Analysis analysis;
    private long nanos;
    private long timerCount;
    private int nextPort = 50_000;

    private record Timer(long dueNanos, long number, Runnable action) {}

    FakeNetwork(Analysis analysis) {
        this.analysis = analysis;
    }

    void elapse(Duration time) {
        long end = nanos + time.toNanos();
        while (!timers.isEmpty() && timers.first().dueNanos <= end) {
            Timer timer = timers.pollFirst();
            nanos = Math.max(nanos, timer.dueNanos);
            timer.action.run();
        }
        nanos = end;
    }

    @Override
    public Moment now() {
        return new Moment(nanos, 0);
    }

    @Override
    public Runnable after(Duration delay, Runnable action) {
        Timer timer = new Timer(nanos + delay.toNanos(), timerCount++, action);
        timers.add(timer);
        return () -> timers.remove(timer);
    }

    @Override
    public void execute(Runnable action) {
        after(Duration.ZERO, action);
    }

    @Override
    public StreamListener record() {
        return analysis.streams();
    }

    @Override
    public void queryStatus(Protocol protocol, Connection connection, Consumer<Optional<ConnectionStatus>> receiver) {
        Optional<ConnectionStatus> status = analysis.statusOf(protocol, connection);
        after(analysisLag, () -> receiver.accept(status));
    }

    @Override
    public void log(String line) {
        log.add(line);
    }

    @Override
    public Relay openRelay(Bytes address, RelayRoute route) throws IOException {
        if (!isOwnAddress(address)) {
            throw new BindException("cannot assign requested address");
        }
        Endpoint endpoint = new Endpoint(address, nextPort++);
        relays.put(endpoint, route);
        return new Relay(endpoint, route.target(), () -> relays.remove(endpoint));
    }

    @Override
    public DatagramSocket openUdp(Endpoint wanted, BiConsumer<Endpoint, Bytes> receiver) throws IOException {
        Endpoint local = wanted.port() == 0 ? wanted.withPort(nextPort++) : wanted;
        if (udpSockets.putIfAbsent(local, receiver) != null) {
            throw new BindException("address already in use");
        }
        return new DatagramSocket() {
            @Override
            public Endpoint local() {
                return local;
            }

            @Override
            public boolean forward(Endpoint destination, Bytes datagram) {
                return datagrams.add(local + " > " + destination + " " + datagram);
            }

            @Override
            public void close() {
                udpSockets.remove(local);
            }
        };
    }

    @Override
    public DatagramSocket connectUdp(Endpoint remote, Consumer<Bytes> receiver, Runnable whenRefused)
            throws IOException {
        if (udpSockets.size() >= maxUdpSockets) {
            throw new IOException("too many open files");
        }
        DatagramSocket socket =
                openUdp(Endpoint.parse(FACING_SERVER + ":0"), (source, datagram) -> receiver.accept(datagram));
        refusals.put(socket.local(), whenRefused);
        return socket;
    }

    @Override
    public int findFreeUdpPort(Bytes address) {
        return nextPort++;
    }

    @Override
    public boolean isOwnAddress(Bytes address) {
        return address.u8(0) == 127
                || Set.of("0.0.0.0", FACING_CLIENTS, FACING_SERVER).contains(Endpoint.format(address));
    }
}

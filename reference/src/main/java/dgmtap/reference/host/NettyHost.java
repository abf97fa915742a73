package dgmtap.reference.host;

import dgmtap.bytes.Bytes;
import dgmtap.net.Connector;
import dgmtap.net.RemoteAddress;
import dgmtap.net.SocketLoop;
import dgmtap.net.UdpSocket;
import dgmtap.stream.Endpoint;
import io.netty.channel.EventLoop;
import io.netty.channel.group.ChannelGroup;
import io.netty.channel.group.DefaultChannelGroup;
import io.netty.channel.socket.SocketChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.netty.util.concurrent.Future;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** A {@link Host} on real sockets and real time, with one Netty event loop and a few threads for slow work. */
public final class NettyHost implements Host, AutoCloseable {
    /** Few, because each password hash takes 19 MiB while it runs. */
    private static final int WORKERS = 2;

    private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(5);

    private final SocketLoop sockets;
    private final EventLoop loop;
    private final Connector connector;
    private final ChannelGroup connections;
    private final ExecutorService workers =
            Executors.newFixedThreadPool(WORKERS, new DefaultThreadFactory("worker", true));
    private final Map<Endpoint, RemoteAddress> namedHosts = new ConcurrentHashMap<>();
    private final Consumer<RuntimeException> bugs;
    private final long origin = System.nanoTime();

    /**
     * Starts the event loop. Both consumers are called on it, and must not block.
     *
     * @param bugs takes each exception that the protocol logic throws; the host runs on
     * @param warnings takes a line about each kind of trouble with the network
     */
    public NettyHost(Consumer<RuntimeException> bugs, Consumer<String> warnings) {
        this.bugs = bugs;
        this.sockets = new SocketLoop("host", warnings);
        this.loop = sockets.executor();
        this.connector = sockets.newConnector(CONNECT_TIMEOUT);
        this.connections = new DefaultChannelGroup(loop);
    }

    /**
     * Makes a connection to the preferred address of a host name try all of that name's addresses. The reference
     * programs can then work with addresses alone. Call it from any thread.
     */
    public void addNamedHost(RemoteAddress named) {
        namedHosts.put(Endpoint.of(named.preferred()), named);
    }

    /**
     * Runs a task on the host's thread, waits for it, and returns its result. Call it from any other thread.
     *
     * @throws IOException if the task throws one
     */
    public <T> T call(Callable<T> task) throws IOException {
        Future<T> result = loop.submit(task).awaitUninterruptibly();
        if (result.cause() instanceof IOException failure) {
            throw failure;
        }
        return result.syncUninterruptibly().getNow();
    }

    /** Runs a task on the host's thread, and waits for it. Call it from any other thread. */
    public void run(Runnable task) {
        loop.submit(task).syncUninterruptibly();
    }

    @Override
    public Duration now() {
        return Duration.ofNanos(System.nanoTime() - origin);
    }

    @Override
    public Cancellable after(Duration delay, Runnable action) {
        return sockets.after(delay, () -> runReportingBugs(action))::run;
    }

    @Override
    public <T> void offload(Supplier<T> work, Consumer<T> whenDone) {
        workers.execute(() -> runReportingBugs(() -> {
            T result = work.get();
            if (!loop.isShuttingDown()) {
                loop.execute(() -> runReportingBugs(() -> whenDone.accept(result)));
            }
        }));
    }

    @Override
    public ListeningSocket listen(Endpoint local, Supplier<LinkHandler> handlers) throws IOException {
        SocketLoop.Listener listener =
                sockets.listen(local.toSocketAddress(), channel -> attach(channel, handlers.get()));
        return new ListeningSocket(Endpoint.of(listener.address()), listener.stop()::run);
    }

    @Override
    public UdpBinding bind(Endpoint local, BiConsumer<Endpoint, Bytes> receiver) throws IOException {
        UdpSocket socket = sockets.bindUdp(
                local.toSocketAddress(),
                (source, payload) -> runReportingBugs(() -> receiver.accept(Endpoint.of(source), Bytes.wrap(payload))));
        return new UdpBinding(
                Endpoint.of(socket.address()),
                (destination, bytes) -> socket.send(destination.toSocketAddress(), bytes.toArray()),
                socket::close);
    }

    @Override
    public void connect(Endpoint remote, LinkHandler handler) {
        RemoteAddress named = namedHosts.get(remote);
        connector.connect(named != null ? named : RemoteAddress.of(remote.toSocketAddress()), new Connector.Handler() {
            @Override
            public void connected(SocketChannel channel) {
                attach(channel, handler);
            }

            @Override
            public void failed(String reason) {
                runReportingBugs(() -> handler.ended(reason));
            }
        });
    }

    private void attach(SocketChannel channel, LinkHandler handler) {
        connections.add(channel);
        new NettyLink(this, channel, handler).start();
    }

    /** Runs an action, and reports any exception as a bug. Returns false if there was one. */
    boolean runReportingBugs(Runnable action) {
        try {
            action.run();
            return true;
        } catch (RuntimeException e) {
            bugs.accept(e);
            return false;
        }
    }

    /** Waits briefly for connections to finish closing, then stops all threads. Do not call it on the host's thread. */
    @Override
    public void close() {
        connections.newCloseFuture().awaitUninterruptibly(NettyLink.LINGER.toMillis());
        sockets.close();
        workers.shutdownNow();
    }
}

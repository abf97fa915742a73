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

/** The real world: one event loop, and a few threads for slow work. */
public final class NettyHost implements Host, AutoCloseable {
    /** Each password hash takes 19 MiB while it runs. */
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
     * Lets the preferred address of a named host stand for the name, so that protocol logic need not know of names.
     * Connecting to that address then tries every address that the name has.
     */
    public void addNamedHost(RemoteAddress named) {
        namedHosts.put(Endpoint.of(named.preferred()), named);
    }

    /** Runs something on the host's thread, from any other, and waits for its result. */
    public <T> T call(Callable<T> task) throws IOException {
        Future<T> result = loop.submit(task).awaitUninterruptibly();
        if (result.cause() instanceof IOException failure) {
            throw failure;
        }
        return result.syncUninterruptibly().getNow();
    }

    /** Runs something on the host's thread, from any other, and waits for it. */
    public void run(Runnable task) {
        loop.submit(task).syncUninterruptibly();
    }

    @Override
    public Duration now() {
        return Duration.ofNanos(System.nanoTime() - origin);
    }

    @Override
    public Cancellable after(Duration delay, Runnable action) {
        return sockets.after(delay, () -> guard(action))::run;
    }

    @Override
    public <T> void offload(Supplier<T> work, Consumer<T> whenDone) {
        workers.execute(() -> guard(() -> {
            T result = work.get();
            if (!loop.isShuttingDown()) {
                loop.execute(() -> guard(() -> whenDone.accept(result)));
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
                (source, payload) -> guard(() -> receiver.accept(Endpoint.of(source), Bytes.wrap(payload))));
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
                guard(() -> handler.ended(reason));
            }
        });
    }

    private void attach(SocketChannel channel, LinkHandler handler) {
        connections.add(channel);
        new NettyLink(this, channel, handler).start();
    }

    /** Returns whether it ran to its end. */
    boolean guard(Runnable action) {
        try {
            action.run();
            return true;
        } catch (RuntimeException e) {
            bugs.accept(e);
            return false;
        }
    }

    /** Gives links that are closing the time to do so in good order, then stops. */
    @Override
    public void close() {
        connections.newCloseFuture().awaitUninterruptibly(NettyLink.LINGER.toMillis());
        sockets.close();
        workers.shutdownNow();
    }
}

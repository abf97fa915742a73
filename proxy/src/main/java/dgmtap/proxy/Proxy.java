package dgmtap.proxy;

import dgmtap.bytes.Bytes;
import dgmtap.stream.Endpoint;
import dgmtap.stream.StreamListener;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.util.NetUtil;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.nio.channels.ServerSocketChannel;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The listeners and the connections. One event loop carries them all, which keeps their events in causal order. */
@SuppressWarnings("FutureReturnValueIgnored") // Closing cannot fail in a way that matters.
public final class Proxy implements AutoCloseable {
    static final int MAX_CONNECTIONS = 16_384;

    final ProxySettings settings;
    final @Nullable Breakpoint breakpoint;

    final Consumer<String> log;
    final EventLoop loop;
    /** The relays that stand for the proxy's own clients. */
    final Map<Endpoint, PeerRelays.Offer> inboundRelays = new HashMap<>();

    final Set<Bridge> bridges = new LinkedHashSet<>();

    private final EventLoopGroup group =
            new MultiThreadIoEventLoopGroup(1, new DefaultThreadFactory("proxy", true), NioIoHandler.newFactory());
    private final Set<Endpoint> relayEndpoints = new HashSet<>();
    private final CompletableFuture<StreamListener> tap = new CompletableFuture<>();
    private long connectionCount;

    /** A port that leads to one peer. */
    record Relay(Endpoint endpoint, Endpoint target, Runnable closer) {
        void close() {
            closer.run();
        }
    }

    /** The log is called on the event loop, and must not block. Without a breakpoint, more bytes can pass unread. */
    public Proxy(ProxySettings settings, @Nullable Breakpoint breakpoint, Consumer<String> log) {
        this.breakpoint = breakpoint;
        this.settings = settings;

        this.log = log;
        this.loop = group.next();
    }

    /** Takes the port, and returns where that is. Clients wait until {@link #start}. */
    public Endpoint bind() throws IOException {
        return listen(settings.listen(), settings.upstream(), bridge -> new ServerSession(this, bridge))
                .endpoint();
    }

    /** The listener is called on the event loop, and must not block. */
    public void start(StreamListener listener) {
        tap.complete(listener);
    }

    StreamListener tap() {
        return tap.join();
    }

    /** Established links outlive their relay: it is for the peers to close those. */
    Relay openRelay(Bytes address, Endpoint target, Function<Bridge, Interpreter> interpreters) throws IOException {
        Relay relay = listen(new Endpoint(address, 0), target, interpreters);
        relayEndpoints.add(relay.endpoint);
        return new Relay(relay.endpoint, target, () -> {
            relayEndpoints.remove(relay.endpoint);
            relay.close();
        });
    }

    boolean isRelay(Endpoint endpoint) {
        return relayEndpoints.contains(endpoint);
    }

    long nextConnectionNumber() {
        return connectionCount++;
    }

    /** Bound by hand, since a relay must be listening before the frame that names it goes on. */
    private Relay listen(Endpoint local, Endpoint target, Function<Bridge, Interpreter> interpreters)
            throws IOException {
        ServerSocketChannel socket = ServerSocketChannel.open(
                local.address().size() == 4 ? StandardProtocolFamily.INET : StandardProtocolFamily.INET6);
        try {
            socket.bind(local.toSocketAddress(), NetUtil.SOMAXCONN);
        } catch (IOException e) {
            socket.close();
            throw e;
        }
        ChannelFuture registered = new ServerBootstrap()
                .group(group)
                .channelFactory(() -> new NioServerSocketChannel(socket))
                .childOption(ChannelOption.AUTO_READ, false)
                .childHandler(new ChannelInitializer<SocketChannel>() {
                    @Override
                    protected void initChannel(SocketChannel caller) {
                        new Bridge(Proxy.this, caller, target).dial(interpreters);
                    }
                })
                .register();
        return new Relay(
                Endpoint.of((InetSocketAddress) socket.getLocalAddress()), target, registered.channel()::close);
    }

    /** Cuts every connection. After this the tap is called no more. */
    @Override
    public void close() {
        if (group.isShuttingDown()) {
            return;
        }
        tap.cancel(false);
        loop.submit(() -> List.copyOf(bridges).forEach(Bridge::abandon)).syncUninterruptibly();
        group.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
    }
}

package dgmtap.proxy;

import dgmtap.bytes.Bytes;
import dgmtap.live.LiveFeed;
import dgmtap.live.WallClock;
import dgmtap.net.LocalAddresses;
import dgmtap.net.RemoteAddress;
import dgmtap.net.SocketLoop;
import dgmtap.net.UdpSocket;
import dgmtap.protocol.Port;
import dgmtap.protocol.Protocol;
import dgmtap.protocol.Transport;
import dgmtap.proxy.datagram.DatagramCommands;
import dgmtap.proxy.datagram.UdpUpstream;
import dgmtap.proxy.pipeline.ProxyCommands;
import dgmtap.proxy.pipeline.ProxyPipeline;
import dgmtap.proxy.pipeline.RelayRoute;
import dgmtap.proxy.rewrite.Relay;
import dgmtap.status.ConnectionStatus;
import dgmtap.stream.Connection;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import dgmtap.stream.StreamListener;
import java.io.IOException;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A running proxy. One event loop carries all of its connections, which keeps their events in causal order. */
public final class Proxy implements AutoCloseable {
    private final ProxySettings settings;
    private final Consumer<String> log;
    private final SocketLoop sockets;
    private final Listeners listeners;
    private final ProxyPipeline pipeline;
    private final CompletableFuture<LiveFeed> feed = new CompletableFuture<>();

    /** Starts the event loop. The log is called on it, and must not block. */
    public Proxy(ProxySettings settings, Consumer<String> log) {
        this.settings = settings;
        this.log = log;
        this.sockets = new SocketLoop("proxy", log);
        this.listeners = new Listeners(sockets, log);
        this.pipeline = new ProxyPipeline(settings.pipeline(), new Commands());
    }

    /**
     * Takes the port, and returns where that is. Clients wait until {@link #start}.
     *
     * @throws IOException if the address cannot be bound
     */
    public Endpoint bind() throws IOException {
        if (settings.transport() == Transport.UDP) {
            return pipeline.listenForDatagrams(settings.listen(), new NamedUpstream(settings.upstream()));
        }
        return Endpoint.of(listeners
                .open(settings.listen(), anyone -> true, settings.upstream(), pipeline::openToServer)
                .address());
    }

    /** Begins to serve. The destination takes the traffic on the event loop. */
    public void start(LiveFeed destination) {
        feed.complete(destination);
    }

    /** Sets the protocols of the connections and flows that open from now on. Any thread may call it. */
    public void setProtocols(List<Protocol> protocols, Map<Port, Protocol> byPort, @Nullable Protocol fallback) {
        sockets.executor().execute(() -> pipeline.setProtocols(protocols, byPort, fallback));
    }

    /** Cuts every connection. After this, no more traffic is sent to the destination. */
    @Override
    public void close() {
        if (sockets.executor().isShuttingDown()) {
            return;
        }
        feed.cancel(false);
        sockets.executor()
                .submit(() -> {
                    listeners.refuseAll();
                    pipeline.closeAll();
                })
                .syncUninterruptibly();
        sockets.close();
    }

    /** Returns false if the proxy was closed before it started. */
    private boolean awaitStart() {
        try {
            feed.join();
            return true;
        } catch (CancellationException closed) {
            return false;
        }
    }

    private static InetAddress toInetAddress(Bytes address) {
        return new Endpoint(address, 0).toSocketAddress().getAddress();
    }

    private final class Commands implements ProxyCommands {
        @Override
        public Moment now() {
            return WallClock.now();
        }

        @Override
        public Runnable after(Duration delay, Runnable action) {
            return sockets.after(delay, action);
        }

        @Override
        public void execute(Runnable action) {
            try {
                sockets.executor().execute(action);
            } catch (RejectedExecutionException stopped) {
                // The proxy has been closed, and so has the connection that the action was for.
            }
        }

        @Override
        public StreamListener record() {
            return feed.join().streams();
        }

        @Override
        public void queryStatus(
                Protocol protocol, Connection connection, Consumer<Optional<ConnectionStatus>> receiver) {
            feed.join().queryStatus(protocol, connection, status -> execute(() -> receiver.accept(status)));
        }

        @Override
        public void log(String line) {
            log.accept(line);
        }

        @Override
        public Relay openRelay(Bytes address, RelayRoute route) throws IOException {
            SocketLoop.Listener listener = listeners.open(
                    new Endpoint(address, 0),
                    route.callers(),
                    RemoteAddress.of(route.target().toSocketAddress()),
                    (caller, target) -> pipeline.openRelayed(caller, target, route));
            return new Relay(Endpoint.of(listener.address()), route.target(), listener.stop());
        }

        @Override
        public DatagramSocket openUdp(Endpoint local, BiConsumer<Endpoint, Bytes> receiver) throws IOException {
            return new NettyDatagramSocket(sockets.bindUdp(local.toSocketAddress(), (source, payload) -> {
                // A listener is bound before the proxy starts, and must forward nothing that cannot be recorded.
                if (awaitStart()) {
                    receiver.accept(Endpoint.of(source), Bytes.wrap(payload));
                }
            }));
        }

        @Override
        public DatagramSocket connectUdp(Endpoint remote, Consumer<Bytes> receiver, Runnable whenRefused)
                throws IOException {
            return new NettyDatagramSocket(sockets.connectUdp(
                    remote.toSocketAddress(), payload -> receiver.accept(Bytes.wrap(payload)), whenRefused));
        }

        @Override
        public int findFreeUdpPort(Bytes address) throws IOException {
            return UdpSocket.findFreePort(toInetAddress(address));
        }

        @Override
        public boolean isOwnAddress(Bytes address) {
            return LocalAddresses.contains(toInetAddress(address));
        }
    }

    private record NamedUpstream(RemoteAddress name) implements UdpUpstream {
        @Override
        public Endpoint address() {
            return Endpoint.of(name.preferred());
        }

        @Override
        public void failed(Endpoint address) {
            name.failed(address.toSocketAddress());
        }
    }

    private record NettyDatagramSocket(UdpSocket socket) implements DatagramCommands.DatagramSocket {
        @Override
        public Endpoint local() {
            return Endpoint.of(socket.address());
        }

        @Override
        public boolean forward(Endpoint destination, Bytes datagram) {
            return socket.send(destination.toSocketAddress(), datagram.toArray());
        }

        @Override
        public void close() {
            socket.close();
        }
    }
}

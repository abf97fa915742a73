package dgmtap.proxy;

import dgmtap.net.Connector;
import dgmtap.net.LocalAddresses;
import dgmtap.net.RemoteAddress;
import dgmtap.net.SocketLoop;
import dgmtap.proxy.pipeline.ProxiedConnection;
import dgmtap.proxy.pipeline.SocketCommands;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Side;
import io.netty.channel.socket.SocketChannel;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** The proxy's TCP listeners. Each connects its callers to one target, and hands both sockets to the pipeline. */
@SuppressWarnings("FutureReturnValueIgnored") // Closing cannot fail in a way that matters.
final class Listeners {
    private static final int MAX_CONNECTIONS = 16_384;
    private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(10);

    private final SocketLoop sockets;
    private final Connector connector;
    private final Consumer<String> log;
    /** The first listener is opened from another thread than the event loop. */
    private final Set<InetSocketAddress> addresses = ConcurrentHashMap.newKeySet();

    private int connectionCount;
    private boolean refusesAll;

    /** Starts to carry a connection, given the sockets of its initiator and its acceptor. */
    interface Opener extends BiFunction<SocketCommands, SocketCommands, ProxiedConnection> {}

    Listeners(SocketLoop sockets, Consumer<String> log) {
        this.sockets = sockets;
        this.connector = sockets.newConnector(CONNECT_TIMEOUT);
        this.log = log;
    }

    /** Nothing is read from a caller until the target has answered. */
    SocketLoop.Listener open(Endpoint local, Predicate<Endpoint> callers, RemoteAddress target, Opener opener)
            throws IOException {
        SocketLoop.Listener listener =
                sockets.listen(local.toSocketAddress(), caller -> new Call(caller, target, opener).start(callers));
        addresses.add(listener.address());
        return new SocketLoop.Listener(listener.address(), () -> {
            addresses.remove(listener.address());
            listener.stop().run();
        });
    }

    /** From here on, no connection is handed to the pipeline. */
    void refuseAll() {
        refusesAll = true;
    }

    /** An accepted connection, until its target has answered. */
    private final class Call implements Connector.Handler {
        private final SocketChannel caller;
        private final Endpoint callerAddress;
        private final RemoteAddress target;
        private final Opener opener;

        Call(SocketChannel caller, RemoteAddress target, Opener opener) {
            this.caller = caller;
            this.callerAddress = Endpoint.of(caller.remoteAddress());
            this.target = target;
            this.opener = opener;
        }

        void start(Predicate<Endpoint> callers) {
            if (!callers.test(callerAddress)) {
                failed("only programs on the proxy's own host are relayed there");
            } else if (connectionCount == MAX_CONNECTIONS) {
                failed("the proxy has too many connections");
            } else {
                connectionCount++;
                caller.closeFuture().addListener(closed -> connectionCount--);
                connector.connect(target, this);
            }
        }

        @Override
        public Optional<String> objection(InetSocketAddress address) {
            return addresses.stream().anyMatch(listener -> LocalAddresses.reaches(address, listener))
                    ? Optional.of("that is the proxy itself")
                    : Optional.empty();
        }

        @Override
        public void connected(SocketChannel answered) {
            if (refusesAll || !caller.isActive()) {
                caller.close();
                answered.close();
                return;
            }
            NettySocket initiator = new NettySocket(caller, Side.INITIATOR, log);
            NettySocket acceptor = new NettySocket(answered, Side.ACCEPTOR, log);
            ProxiedConnection connection = opener.apply(initiator, acceptor);
            initiator.sendEventsTo(connection);
            acceptor.sendEventsTo(connection);
        }

        @Override
        public void failed(String reason) {
            log.accept("cannot reach " + target + ": " + reason + "; closed " + callerAddress);
            caller.close();
        }

        @Override
        public void outOfSockets(String reason) {
            caller.close();
        }
    }
}

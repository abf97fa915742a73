package dgmtap.proxy.datagram;

import dgmtap.bounded.LruMap;
import dgmtap.bytes.Bytes;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Message;
import dgmtap.protocol.Protocol;
import dgmtap.proxy.datagram.DatagramCommands.DatagramSocket;
import dgmtap.proxy.rewrite.UnjudgedMessages;
import dgmtap.stream.Alteration;
import dgmtap.stream.Connection;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Route;
import dgmtap.stream.Side;
import java.io.IOException;
import java.net.NoRouteToHostException;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The proxy's UDP listener. Each client address is a flow with a socket of its own towards the server, so the socket on
 * which a reply arrives says whom it is for.
 *
 * <pre>
 * client A ──► listener ──► socket of A ──► server
 * client B ──►          ──► socket of B ──►
 * </pre>
 */
public final class ClientFlows {
    private static final int MAX_FLOWS = 4096;
    private static final Duration MAX_IDLE_TIME = Duration.ofMinutes(5);
    private static final Duration WARNING_INTERVAL = Duration.ofSeconds(10);

    private final DatagramRelay relay;
    private final DatagramCommands commands;
    private final UdpUpstream upstream;
    private final Recognition recognition;
    private final DatagramSocket listener;
    /** By the client's address. The first is the one that has been idle longest. */
    private final LruMap<Endpoint, ClientFlow> flows =
            new LruMap<>(LruMap.Order.ACCESS, MAX_FLOWS, (client, flow) -> flow.close());
    /** The local ends of the flows' sockets. A datagram from one of them has gone round in a circle. */
    private final Set<Endpoint> ownSockets = new HashSet<>();

    private long nextWarningNanos = Long.MIN_VALUE;
    private long flowCount;
    /** The sum over all flows of a known protocol, closed ones included. */
    private long unansweredCount;

    /** Tells the protocol of a flow. */
    public interface Recognition {
        /** Returns null if this datagram does not show it. */
        @Nullable
        Protocol protocolOf(Route fromClient, Bytes datagram);
    }

    /**
     * Starts to listen.
     *
     * @throws IOException if the address cannot be bound
     */
    public ClientFlows(DatagramRelay relay, Endpoint local, UdpUpstream upstream, Recognition recognition)
            throws IOException {
        this.relay = relay;
        this.commands = relay.commands;
        this.upstream = upstream;
        this.recognition = recognition;
        this.listener = commands.openUdp(local, this::receivedFromClient);
    }

    /** Where it listens. */
    public Endpoint local() {
        return listener.local();
    }

    /**
     * Records the time at which the proxy stops, if a client may still be waiting. A recording would otherwise end with
     * the request, and not show that its reply is overdue. The mark is an empty datagram from the listener to itself.
     */
    public void recordStop() {
        if (unansweredCount > 0) {
            Alteration stop = new Alteration("stopped here", Alteration.Kind.SEQUEL);
            commands.record().alteredDatagram(new Route(local(), local()), Bytes.EMPTY, stop, commands.now());
        }
    }

    private void receivedFromClient(Endpoint client, Bytes datagram) {
        if (ownSockets.contains(client) && upstream.address().port() == local().port()) {
            warn("cannot reach " + upstream.address() + ": that is the proxy itself");
            return;
        }
        ClientFlow flow = flows.computeIfAbsent(client, ClientFlow::new);
        flow.connect();
        flow.received(Side.INITIATOR, datagram);
    }

    /** Frees sockets for the flows to come. */
    private void closeOlderHalf() {
        for (int count = flows.size() / 2; count > 0; count--) {
            flows.evictEldest();
        }
    }

    /** Any datagram can cause a warning, so most are left out. */
    private void warn(String line) {
        long nanos = commands.now().nanos();
        if (nanos >= nextWarningNanos) {
            nextWarningNanos = nanos + WARNING_INTERVAL.toNanos();
            commands.log(line);
        }
    }

    private final class ClientFlow extends Flow {
        private final Endpoint client;
        private final Endpoint server = upstream.address();
        private final long number = - ++flowCount;
        /** Null if it could not be opened, and after the flow is closed. */
        private @Nullable DatagramSocket socket;

        private @Nullable Protocol protocol;
        /** How many of the client's datagrams no datagram of the server's has followed, one for one. */
        private long ownUnansweredCount;

        private long lastActiveNanos;
        private Runnable cancelIdleTimer;

        ClientFlow(Endpoint client) {
            this.client = client;
            this.cancelIdleTimer = commands.after(MAX_IDLE_TIME, this::closeIfIdle);
        }

        /** Opens the socket towards the server, unless it is open. */
        void connect() {
            if (socket != null) {
                return;
            }
            try {
                socket = commands.connectUdp(
                        server, this::receivedFromServer, () -> unreachable("nothing listens on that UDP port"));
                ownSockets.add(socket.local());
            } catch (NoRouteToHostException e) {
                unreachable(String.valueOf(e.getMessage()));
            } catch (IOException e) {
                warn("cannot open more sockets: " + e.getMessage()
                        + "; the flows that were idle longest are closed (ulimit -n sets the limit)");
                closeOlderHalf();
            }
        }

        private void receivedFromServer(Bytes datagram) {
            // The look-up also marks the flow as recently used.
            if (equals(flows.get(client))) {
                received(Side.ACCEPTOR, datagram);
            }
        }

        void received(Side sender, Bytes datagram) {
            lastActiveNanos = commands.now().nanos();
            if (protocol == null && !datagram.isEmpty()) {
                protocol = recognition.protocolOf(recordedRoute(), datagram);
            }
            if (protocol != null && (sender == Side.INITIATOR || ownUnansweredCount > 0)) {
                ownUnansweredCount += sender.pick(1, -1);
                unansweredCount += sender.pick(1, -1);
            }
            relay.received(this, sender, datagram);
        }

        /** If the server has another address, the flow ends, so that the client's next datagram goes there. */
        private void unreachable(String reason) {
            warn("cannot reach " + server + ": " + reason + "; lost a datagram of " + client);
            upstream.failed(server);
            if (!upstream.address().equals(server)) {
                close();
            }
        }

        private void closeIfIdle() {
            Duration left = waitingCount > 0
                    ? MAX_IDLE_TIME
                    : MAX_IDLE_TIME.minusNanos(commands.now().nanos() - lastActiveNanos);
            if (left.isNegative() || left.isZero()) {
                close();
            } else {
                cancelIdleTimer = commands.after(left, this::closeIfIdle);
            }
        }

        @Override
        Route recordedRoute() {
            return new Route(client, server);
        }

        @Override
        @Nullable
        Message describe(Side sender, Bytes datagram) {
            if (protocol == null) {
                return null;
            }
            Connection connection = new Connection(number, client, server, false);
            FrameEvent frame = new FrameEvent(
                    FrameEvent.Kind.FRAME, connection, sender, commands.now(), datagram, 0, recordedRoute(sender));
            return UnjudgedMessages.decode(protocol, frame, client.toString());
        }

        @Override
        boolean forward(Side sender, Bytes datagram) {
            return sender == Side.ACCEPTOR
                    ? listener.forward(client, datagram)
                    : socket != null && socket.forward(server, datagram);
        }

        @Override
        void closeByFault() {
            close();
        }

        void close() {
            if (equals(flows.get(client))) {
                flows.remove(client);
            }
            cancelIdleTimer.run();
            if (socket != null) {
                ownSockets.remove(socket.local());
                socket.close();
                socket = null;
            }
        }
    }
}

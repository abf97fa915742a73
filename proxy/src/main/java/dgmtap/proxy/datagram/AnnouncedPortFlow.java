package dgmtap.proxy.datagram;

import static java.util.Objects.requireNonNull;

import dgmtap.bytes.Bytes;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Message;
import dgmtap.proxy.datagram.DatagramCommands.DatagramSocket;
import dgmtap.proxy.rewrite.Relay;
import dgmtap.proxy.rewrite.RewriterContext;
import dgmtap.stream.Connection;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Route;
import dgmtap.stream.Side;
import java.io.IOException;
import java.net.BindException;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.Function;

/**
 * The UDP that belongs to one TCP connection. The server names a port, and takes the proxy for the client; so
 * the proxy binds that port, and tells the client another.
 *
 * <pre>
 * server ──► proxy, at the named port ──► client, at the told port
 * </pre>
 *
 * The server may instead mean a port of its own. That works too where the proxy can tell: when the server holds the
 * port on this host, or when the client is on another host and sends first.
 */
public final class AnnouncedPortFlow extends Flow {
    private final DatagramRelay relay;
    private final Connection connection;
    private final DatagramCommands commands;
    private final int namedPort;
    private final Function<FrameEvent, Message> decoder;
    /** The socket that faces each side. */
    private final Map<Side, DatagramSocket> sockets = new EnumMap<>(Side.class);
    /** Where each side was last heard from, or else is expected. */
    private final Map<Side, Endpoint> ends = new EnumMap<>(Side.class);

    private AnnouncedPortFlow(
            DatagramRelay relay, Connection connection, int namedPort, Function<FrameEvent, Message> decoder) {
        this.relay = relay;
        this.commands = relay.commands;
        this.connection = connection;
        this.namedPort = namedPort;
        this.decoder = decoder;
    }

    /**
     * The result's endpoint has the port to tell the client, and its target has the port that the server named.
     *
     * @param decoder makes a message of a datagram, for the filters of faults and breakpoints
     */
    public static Relay open(
            DatagramRelay relay, RewriterContext context, int namedPort, Function<FrameEvent, Message> decoder)
            throws IOException {
        AnnouncedPortFlow flow = new AnnouncedPortFlow(relay, context.connection(), namedPort, decoder);
        try {
            return flow.bind(context.proxyEndpoint(Side.ACCEPTOR), context.proxyEndpoint(Side.INITIATOR));
        } catch (IOException e) {
            flow.close();
            throw e;
        }
    }

    private Relay bind(Endpoint facingServer, Endpoint facingClient) throws IOException {
        boolean serverHasPort = false;
        try {
            bind(Side.ACCEPTOR, facingServer.withPort(namedPort));
        } catch (BindException isTaken) {
            serverHasPort = true;
            bind(Side.ACCEPTOR, facingServer.withPort(0));
        }
        int ownPort = bind(Side.INITIATOR, facingClient.withPort(0));
        // A client on this host will bind the port that it is told, so the proxy must not hold that port itself.
        boolean sharesHost =
                facingClient.address().equals(connection.initiator().address());
        int toldPort = sharesHost && !serverHasPort ? commands.findFreeUdpPort(facingClient.address()) : ownPort;
        ends.put(Side.ACCEPTOR, connection.acceptor().withPort(namedPort));
        ends.put(Side.INITIATOR, connection.initiator().withPort(toldPort));
        return new Relay(facingClient.withPort(toldPort), connection.acceptor().withPort(namedPort), this::close);
    }

    private int bind(Side facing, Endpoint local) throws IOException {
        DatagramSocket socket = commands.openUdp(local, (source, bytes) -> received(facing, source, bytes));
        sockets.put(facing, socket);
        return socket.local().port();
    }

    /** Datagrams from other hosts than the connection's two are dropped. */
    private void received(Side sender, Endpoint source, Bytes bytes) {
        if (!source.address().equals(connection.endpoint(sender).address())) {
            return;
        }
        ends.put(sender, source);
        if (!end(sender.other()).equals(socket(sender.other()).local())) {
            relay.received(this, sender, bytes);
        }
    }

    @Override
    Route recordedRoute() {
        Endpoint server = end(Side.ACCEPTOR);
        Endpoint client = end(Side.INITIATOR);
        return new Route(server.port() == namedPort ? client : client.withPort(namedPort), server);
    }

    @Override
    Message describe(Side sender, Bytes datagram) {
        return decoder.apply(new FrameEvent(
                FrameEvent.Kind.FRAME, connection, sender, commands.now(), datagram, 0, recordedRoute(sender)));
    }

    @Override
    boolean forward(Side sender, Bytes datagram) {
        return socket(sender.other()).forward(end(sender.other()), datagram);
    }

    @Override
    void closeByFault() {
        close();
    }

    private Endpoint end(Side side) {
        return requireNonNull(ends.get(side));
    }

    private DatagramSocket socket(Side facing) {
        return requireNonNull(sockets.get(facing));
    }

    private void close() {
        sockets.values().forEach(DatagramSocket::close);
    }
}

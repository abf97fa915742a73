package dgmtap.proxy.pipeline;

import static java.util.Objects.requireNonNull;

import dgmtap.bytes.Bytes;
import dgmtap.proxy.pipeline.ProxyCommands.DatagramSocket;
import dgmtap.proxy.rewrite.Relay;
import dgmtap.proxy.rewrite.RewriterContext;
import dgmtap.stream.Connection;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Side;
import java.io.IOException;
import java.net.BindException;
import java.util.EnumMap;
import java.util.Map;

/**
 * Carries the UDP of one client. The server names a port, and takes the proxy for the client; so the proxy binds that
 * port, and tells the client another.
 *
 * <pre>
 * server ──► proxy, at the named port ──► client, at the told port
 * </pre>
 *
 * The server may instead mean a port of its own. That works too where the proxy can tell: when the server holds the
 * port on this host, or when the client is on another host and sends first.
 */
final class DatagramRelay {
    private final Connection connection;
    private final ProxyCommands commands;
    private final int namedPort;
    /** The socket that faces each side. */
    private final Map<Side, DatagramSocket> sockets = new EnumMap<>(Side.class);
    /** Where each side was last heard from, or else is expected. */
    private final Map<Side, Endpoint> ends = new EnumMap<>(Side.class);

    private DatagramRelay(Connection connection, ProxyCommands commands, int namedPort) {
        this.connection = connection;
        this.commands = commands;
        this.namedPort = namedPort;
    }

    /** The result's endpoint has the port to tell the client, and its target has the port that the server named. */
    static Relay open(RewriterContext context, ProxyCommands commands, int namedPort) throws IOException {
        DatagramRelay relay = new DatagramRelay(context.connection(), commands, namedPort);
        try {
            return relay.bind(context.proxyEndpoint(Side.ACCEPTOR), context.proxyEndpoint(Side.INITIATOR));
        } catch (IOException e) {
            relay.close();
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

    /** Datagrams from other hosts than the connection's two are dropped. The rest is recorded as if sent directly. */
    private void received(Side sender, Endpoint source, Bytes bytes) {
        if (!source.address().equals(connection.endpoint(sender).address())) {
            return;
        }
        ends.put(sender, source);
        Endpoint server = requireNonNull(ends.get(Side.ACCEPTOR));
        Endpoint client = requireNonNull(ends.get(Side.INITIATOR));
        Endpoint destination = sender.pick(server, client);
        DatagramSocket out = requireNonNull(sockets.get(sender.other()));
        if (!destination.equals(out.local()) && out.forward(destination, bytes)) {
            Endpoint recordedClient = server.port() == namedPort ? client : client.withPort(namedPort);
            commands.record()
                    .datagram(
                            sender.pick(recordedClient, server),
                            sender.pick(server, recordedClient),
                            bytes,
                            commands.now());
        }
    }

    private void close() {
        sockets.values().forEach(DatagramSocket::close);
    }
}

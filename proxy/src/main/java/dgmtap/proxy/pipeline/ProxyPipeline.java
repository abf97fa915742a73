package dgmtap.proxy.pipeline;

import dgmtap.protocol.Port;
import dgmtap.protocol.Protocol;
import dgmtap.proxy.datagram.ClientFlows;
import dgmtap.proxy.datagram.DatagramRelay;
import dgmtap.proxy.datagram.UdpUpstream;
import dgmtap.proxy.rewrite.RewriterFactory;
import dgmtap.stream.Connection;
import dgmtap.stream.Endpoint;
import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The pipeline's entry point. It makes a {@link ProxiedConnection} of each pair of sockets, and has what they share.
 */
public final class ProxyPipeline {
    PipelineSettings settings;
    final ProxyCommands commands;
    final MemoryBudget budget;
    final RelayPolicy relays;
    final StatusQueries statusQueries;
    final DatagramRelay datagrams;

    private final Set<ProxiedConnection> connections = new LinkedHashSet<>();
    private final Map<Protocol, RewriterFactory> rewriters = new HashMap<>();
    /** Null unless the proxy listens for UDP. */
    private @Nullable ClientFlows clientFlows;

    private long nextConnectionNumber;

    public ProxyPipeline(PipelineSettings settings, ProxyCommands commands) {
        this.settings = settings;
        this.commands = commands;
        this.budget = new MemoryBudget(settings.maxHeldBytes(), commands);
        this.statusQueries = new StatusQueries(commands);
        this.relays = new RelayPolicy(commands, connections);
        this.datagrams = new DatagramRelay(commands, settings.faults(), settings.breakpoint(), settings.maxHeldBytes());
    }

    /** Starts to carry a client's connection to the server. The result takes the events of both sockets. */
    public ProxiedConnection openToServer(SocketCommands client, SocketCommands server) {
        ProxiedConnection connection = open(client, server, true);
        Protocol given = settings.protocolsByPort().get(Port.tcp(server.remote().port()));
        if (given != null) {
            connection.readAs(given, rewritersFor(given));
        }
        return connection;
    }

    /** Starts to carry a connection that a relay accepted. The result takes the events of both sockets. */
    public ProxiedConnection openRelayed(SocketCommands caller, SocketCommands target, RelayRoute route) {
        ProxiedConnection connection = open(caller, target, false);
        connection.readAs(route.protocol(), route.rewriters());
        return connection;
    }

    /**
     * Starts to carry the datagrams of UDP clients to the server, and returns where it listens.
     *
     * @throws IOException if the address cannot be bound
     */
    public Endpoint listenForDatagrams(Endpoint local, UdpUpstream upstream) throws IOException {
        clientFlows = new ClientFlows(
                datagrams, local, upstream, (route, datagram) -> settings.protocolOfDatagram(route, datagram));
        return clientFlows.local();
    }

    /** Closes every connection at once, and relays no more datagrams. */
    public void closeAll() {
        datagrams.close();
        if (clientFlows != null) {
            clientFlows.recordStop();
        }
        List.copyOf(connections).forEach(ProxiedConnection::close);
    }

    /** Replaces these three of the settings. Open connections keep their protocols, since they are in mid-stream. */
    public void setProtocols(List<Protocol> protocols, Map<Port, Protocol> byPort, @Nullable Protocol fallback) {
        settings = new PipelineSettings(
                protocols,
                byPort,
                fallback,
                settings.rewriters(),
                settings.faults(),
                settings.breakpoint(),
                settings.maxHeldBytes());
    }

    private ProxiedConnection open(SocketCommands initiator, SocketCommands acceptor, boolean isToServer) {
        Connection recorded = new Connection(nextConnectionNumber++, initiator.remote(), acceptor.remote(), true);
        commands.record().opened(recorded, commands.now());
        ProxiedConnection connection = new ProxiedConnection(this, recorded, initiator, acceptor, isToServer);
        connections.add(connection);
        initiator.setReading(true);
        acceptor.setReading(true);
        return connection;
    }

    RewriterFactory rewritersFor(Protocol protocol) {
        return rewriters.computeIfAbsent(protocol, settings.rewriters());
    }

    void forget(ProxiedConnection closed) {
        connections.remove(closed);
    }
}

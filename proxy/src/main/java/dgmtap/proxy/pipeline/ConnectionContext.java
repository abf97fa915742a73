package dgmtap.proxy.pipeline;

import dgmtap.bytes.Bytes;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Message;
import dgmtap.protocol.Protocol;
import dgmtap.proxy.datagram.AnnouncedPortFlow;
import dgmtap.proxy.rewrite.Relay;
import dgmtap.proxy.rewrite.RewriterContext;
import dgmtap.proxy.rewrite.RewriterFactory;
import dgmtap.status.ConnectionStatus;
import dgmtap.stream.Connection;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Side;
import java.io.IOException;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;

/** Serves the rewriter of one connection, and holds it to the limits of one connection. */
final class ConnectionContext implements RewriterContext {
    private static final int MAX_RELAYS = 300;
    private static final int MAX_WARNINGS = 20;

    private final ProxiedConnection connection;
    private final Protocol protocol;
    private final Set<String> warnings = new HashSet<>(0);
    private int relayCount;

    ConnectionContext(ProxiedConnection connection, Protocol protocol) {
        this.connection = connection;
        this.protocol = protocol;
    }

    @Override
    public Connection connection() {
        return connection.recorded;
    }

    @Override
    public Endpoint proxyEndpoint(Side seenBy) {
        return connection.socket(seenBy).local();
    }

    @Override
    public Relay openRelayToClient(Bytes address, Endpoint target, RewriterFactory rewriters) throws IOException {
        return open(address, new RelayRoute(target, anyone -> true, protocol, rewriters));
    }

    @Override
    public Relay openRelayToAnnounced(Bytes address, Endpoint target, RewriterFactory rewriters) throws IOException {
        Predicate<Endpoint> callers = connection.pipeline.relays.callersOfAnnounced(connection(), protocol, target);
        return open(address, new RelayRoute(target, callers, protocol, rewriters));
    }

    private Relay open(Bytes address, RelayRoute route) throws IOException {
        if (relayCount == MAX_RELAYS) {
            throw new IOException("its connection has " + MAX_RELAYS + " relays already");
        }
        Relay relay = connection.pipeline.relays.open(connection().initiator().address(), address, route);
        relayCount++;
        return new Relay(relay.endpoint(), relay.target(), () -> {
            relayCount--;
            relay.close();
        });
    }

    @Override
    public Relay openDatagramRelay(int namedPort, Function<FrameEvent, Message> decoder) throws IOException {
        return AnnouncedPortFlow.open(connection.pipeline.datagrams, this, namedPort, decoder);
    }

    @Override
    public void queryStatus(Consumer<Optional<ConnectionStatus>> receiver) {
        connection.pipeline.statusQueries.query(protocol, connection(), receiver);
    }

    @Override
    public boolean filtersUseNames() {
        return connection.pipeline.settings.filtersUseNames();
    }

    @Override
    public void addressPassedUnchanged() {
        connection.markNotRewritten();
    }

    @Override
    public void warnOnce(String line) {
        if (warnings.size() < MAX_WARNINGS && warnings.add(line)) {
            connection.pipeline.commands.log(line);
        }
    }
}

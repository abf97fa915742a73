package dgmtap.proxy.rewrite;

import dgmtap.bytes.Bytes;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Message;
import dgmtap.status.ConnectionStatus;
import dgmtap.stream.Connection;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Side;
import java.io.IOException;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/** What a {@link Rewriter} may ask of the proxy about its connection. */
public interface RewriterContext {
    /** The connection as it is recorded: as if its initiator had reached the acceptor without the proxy. */
    Connection connection();

    /** The proxy's own address and port, as this side of the connection sees them. */
    Endpoint proxyEndpoint(Side seenBy);

    /**
     * Opens a TCP relay to a client of the proxy.
     *
     * @param address where the relay listens, on a free port
     * @param target the address that the client connected from, with the port that it offered
     * @param rewriters for the connections through the relay, which are of this connection's protocol
     * @throws IOException with a reason for the user, if the relay is past a limit or cannot be bound
     */
    Relay openRelayToClient(Bytes address, Endpoint target, RewriterFactory rewriters) throws IOException;

    /**
     * Opens a TCP relay to an address that the server announced, and that no client of the proxy offered. It is
     * otherwise as {@link #openRelayToClient}.
     *
     * @throws IOException also if the target may have been chosen to misuse the proxy
     */
    Relay openRelayToAnnounced(Bytes address, Endpoint target, RewriterFactory rewriters) throws IOException;

    /**
     * Relays the UDP traffic between the connection's two hosts.
     *
     * @param namedPort the port that the server named
     * @return a relay whose endpoint has the port to tell the client instead
     */
    Relay openDatagramRelay(int namedPort, Function<FrameEvent, Message> decoder) throws IOException;

    /**
     * Asks the analysis how the connection stands, after all of its frames that have been recorded. The receiver is
     * called once, on the event loop. It gets no status if the analysis does not know, or takes too long.
     */
    void queryStatus(Consumer<Optional<ConnectionStatus>> receiver);

    /** Whether a fault or a breakpoint picks messages by the name of their sender or recipient. */
    boolean filtersUseNames();

    /** Notes that the client has named an address to the server, in a frame that could not be rewritten. */
    void addressPassedUnchanged();

    /** Tells the user, unless this connection has caused the same line before. */
    void warnOnce(String line);
}

package dgmtap.reference.dgmt.server;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.crypto.ServerKey;
import dgmtap.reference.dgmt.store.Store;
import dgmtap.reference.host.Host;
import dgmtap.stream.Endpoint;
import java.io.IOException;
import java.security.SecureRandom;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * The reference server. It accepts clients up to its connection limits, and holds the accounts and lobbies that their
 * sessions share. Call its methods on the host's thread.
 */
public final class Server {
    static final int MAX_CONNECTIONS = 4096;
    static final int MAX_CONNECTIONS_PER_ADDRESS = 128;
    /** This many clients beyond a limit are told that the server is full. Any more are disconnected at once. */
    static final int MAX_REFUSED = 32;

    final Host host;
    final Settings settings;
    final Accounts accounts;
    final Lobbies lobbies;

    private final Set<ClientSession> sessions = new LinkedHashSet<>();
    private final Map<Bytes, Integer> countsByAddress = new HashMap<>();

    /**
     * What a server is made from.
     *
     * @param compatible whether to depart from the specification as the programs of 2011 need
     * @param log takes one line for each event, with names from the wire in it as they came
     */
    public record Settings(ServerKey key, Store store, boolean compatible, SecureRandom random, Consumer<String> log) {}

    /** What happens to a new connection: it is served, its hello is refused, or it is closed at once. */
    enum Admission {
        ADMITTED,
        REFUSED,
        CLOSED
    }

    public Server(Host host, Settings settings) {
        this.host = host;
        this.settings = settings;
        this.accounts = new Accounts(this);
        this.lobbies = new Lobbies(this);
    }

    /**
     * Starts to accept clients.
     *
     * @param local port 0 takes any free port
     * @throws IOException if the address cannot be bound
     */
    public Host.ListeningSocket listen(Endpoint local) throws IOException {
        return host.listen(local, () -> new ClientSession(this).link());
    }

    /** Closes every connection. */
    public void stop() {
        List.copyOf(sessions).forEach(session -> session.link().close());
    }

    Admission add(ClientSession session, Endpoint remote) {
        sessions.add(session);
        int fromAddress = countsByAddress.merge(remote.address(), 1, Integer::sum);
        int excess = Math.max(
                sessions.size() - MAX_CONNECTIONS, remote.isLoopback() ? 0 : fromAddress - MAX_CONNECTIONS_PER_ADDRESS);
        return excess <= 0 ? Admission.ADMITTED : excess <= MAX_REFUSED ? Admission.REFUSED : Admission.CLOSED;
    }

    void remove(ClientSession session, Endpoint remote) {
        sessions.remove(session);
        countsByAddress.computeIfPresent(remote.address(), (address, count) -> count == 1 ? null : count - 1);
        lobbies.leave(session, false);
        accounts.logOut(session);
    }
}

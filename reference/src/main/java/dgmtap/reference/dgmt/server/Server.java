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

/** Accepts clients, within limits, and holds what they share. */
public final class Server {
    static final int MAX_CONNECTIONS = 4096;
    static final int MAX_CONNECTIONS_PER_ADDRESS = 128;
    /** So many beyond a limit are told that the server is full. Any more are just closed. */
    static final int MAX_TURNED_AWAY = 32;

    final Host host;
    final Settings settings;
    final Accounts accounts;
    final Lobbies lobbies;

    private final Set<Session> sessions = new LinkedHashSet<>();
    private final Map<Bytes, Integer> countsByAddress = new HashMap<>();

    /**
     * What a server is made from.
     *
     * @param compatible whether to depart from the specification as the programs of 2011 need
     * @param log takes one line for each event, with names from the wire in it as they came
     */
    public record Settings(ServerKey key, Store store, boolean compatible, SecureRandom random, Consumer<String> log) {}

    enum Welcome {
        ADMITTED,
        TURNED_AWAY,
        SHUT_OUT
    }

    public Server(Host host, Settings settings) {
        this.host = host;
        this.settings = settings;
        this.accounts = new Accounts(this);
        this.lobbies = new Lobbies(this);
    }

    public Host.ListeningSocket listen(Endpoint local) throws IOException {
        return host.listen(local, () -> new Session(this).link());
    }

    /** Closes every connection. */
    public void stop() {
        List.copyOf(sessions).forEach(session -> session.link().close());
    }

    Welcome enter(Session session, Endpoint remote) {
        sessions.add(session);
        int fromAddress = countsByAddress.merge(remote.address(), 1, Integer::sum);
        int excess = Math.max(
                sessions.size() - MAX_CONNECTIONS, remote.isLoopback() ? 0 : fromAddress - MAX_CONNECTIONS_PER_ADDRESS);
        return excess <= 0 ? Welcome.ADMITTED : excess <= MAX_TURNED_AWAY ? Welcome.TURNED_AWAY : Welcome.SHUT_OUT;
    }

    void exit(Session session, Endpoint remote) {
        sessions.remove(session);
        countsByAddress.computeIfPresent(remote.address(), (address, count) -> count == 1 ? null : count - 1);
        lobbies.leave(session, false);
        accounts.logOut(session);
    }
}

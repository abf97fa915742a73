package dgmtap.dgmt.state.account;

import static java.util.Objects.requireNonNullElse;

import dgmtap.bounded.LruMap;
import dgmtap.bytes.Bytes;
import dgmtap.dgmt.state.connection.Request;
import dgmtap.dgmt.state.connection.ServerActivity;
import dgmtap.dgmt.state.lobby.Client;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.ServerMessage;
import dgmtap.dgmt.wire.ServerMessage.LoginReply;
import dgmtap.dgmt.wire.ServerMessage.UserCreation;
import dgmtap.finding.Place;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The accounts of all servers in a capture. A server also has accounts that are not here. */
public final class AccountRegistry {
    private static final int MAX_ACCOUNTS = 4096;
    private static final int MAX_SERVERS = 256;
    private static final int MAX_DISPLACEMENTS = 256;

    private final LruMap<Name, Account> accounts = new LruMap<>(LruMap.Order.ACCESS, MAX_ACCOUNTS);
    /** When a server last answered that a login disconnected another client. An empty username is an unknown one. */
    private final LruMap<Name, Moment> displacements = new LruMap<>(LruMap.Order.ACCESS, MAX_DISPLACEMENTS);

    /** For each server, the address of its first client, and of one client elsewhere if there is any. */
    private final LruMap<Endpoint, Set<Bytes>> clientHosts = new LruMap<>(LruMap.Order.ACCESS, MAX_SERVERS);

    private record Name(Endpoint server, String username) implements Comparable<Name> {
        @Override
        public int compareTo(Name other) {
            int byServer = server.compareTo(other.server);
            return byServer != 0 ? byServer : username.compareTo(other.username);
        }
    }

    /** Returns the account that a CREATE_USER or LOGIN names, or null if nothing is known of it. */
    public @Nullable Account find(Client client, @Nullable Request request) {
        String username = request == null ? null : request.username();
        return username == null ? null : accounts.get(new Name(client.server(), username));
    }

    /** Learns from the reply to a request. The request is null if none is known. */
    public void onServerMessage(Client client, ServerMessage reply, @Nullable Request request, Place place) {
        String username = request == null ? null : request.username();
        Set<Bytes> hosts = clientHosts.computeIfAbsent(client.server(), any -> new HashSet<>());
        if (hosts.size() < 2) {
            hosts.add(client.address().address());
        }
        if (reply instanceof LoginReply login && login.answer() == Answers.Authentication.SUCCESS_OTHER_DISCONNECTED) {
            displacements.put(new Name(client.server(), requireNonNullElse(username, "")), place.moment());
        }
        if (request == null || username == null || client.hasSentFault()) {
            return;
        }
        Name name = new Name(client.server(), username);
        ServerActivity link = client.serverActivity();
        Account known = accounts.get(name);
        Account own = known != null && known.link() == link ? known : null;
        if (reply instanceof UserCreation && !reply.isRefusal()) {
            accounts.put(name, new Account(username, request.displayName(), request.password(), true, place, link));
        } else if (reply instanceof LoginReply login && !reply.isRefusal() && (own == null || !own.isCreationSeen())) {
            String displayName = login.answer() == Answers.Authentication.SUCCESS ? login.displayName() : null;
            accounts.put(name, new Account(username, displayName, request.password(), false, place, link));
        } else if (reply instanceof UserCreation creation
                && creation.answer() == Answers.Registration.USERNAME_EXISTS
                && known == null) {
            accounts.put(name, new Account(username, null, null, false, place, link));
        }
    }

    /**
     * Whether the capture can be taken to show all logins at this client's server. It can if it was made at the server:
     * the client is on the server's own host, or clients of several hosts are seen.
     */
    public boolean seesOtherLogins(Client client) {
        Set<Bytes> hosts = clientHosts.get(client.server());
        return client.server().isLoopback()
                || client.server().address().equals(client.address().address())
                || (hosts != null && hosts.size() > 1);
    }

    /** Whether, at about this moment, the server said that it disconnected this client's user for a new login. */
    public boolean wasDisplaced(Client client, Moment moment) {
        Stream<Name> names = client.username().isEmpty()
                ? List.copyOf(displacements.keys()).stream().filter(name -> name.server.equals(client.server()))
                : Stream.of(client.username(), "").map(username -> new Name(client.server(), username));
        return names.map(displacements::get)
                .anyMatch(at -> at != null && at.since(moment).abs().compareTo(ServerActivity.MAX_LAG) <= 0);
    }
}

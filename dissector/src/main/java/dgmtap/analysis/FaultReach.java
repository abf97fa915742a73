package dgmtap.analysis;

import dgmtap.bounded.LruMap;
import dgmtap.finding.Finding;
import dgmtap.protocol.Message;
import dgmtap.status.EventScope;
import dgmtap.stream.Moment;
import dgmtap.stream.Side;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tracks which connections, players, lobbies and servers the proxy's faults can have affected so far.
 *
 * <p>A fault affects its connection. From there it spreads to the players at its ends, their other connections and
 * their lobbies, since members of a lobby act on each other, even over links that bypass the proxy.
 *
 * <p>A server is affected only if it received the altered message, or a wrong one that resulted from it. Its other
 * clients got exactly what is recorded, so they are affected only once the server has done something wrong to them.
 *
 * <p>Each method that finds something affected returns the moment of the fault, and otherwise null.
 */
final class FaultReach {
    private static final int MAX_AFFECTED_OF_A_KIND = 65_536;

    private final LruMap<Long, Moment> connections = newMap();
    private final LruMap<Long, Moment> lobbies = newMap();
    private final LruMap<String, Moment> players = newMap();
    private final LruMap<String, Moment> servers = newMap();

    private @Nullable Moment firstFault;
    /** Whether something affected has been forgotten, so that everything must count as affected. */
    private boolean hasOverflowed;

    /** Takes each event, and spreads faults between its connection and its lobby. */
    void spreadWithinLobby(long connection, EventScope scope) {
        Long lobby = scope.lobby();
        Moment fault = firstOf(connections.get(connection), lobby == null ? null : lobbies.get(lobby));
        if (fault != null) {
            affectConnection(connection, scope, fault);
        }
    }

    /** Takes each message, and spreads faults between its connection and the players at its ends. */
    void spreadToPlayers(Message message, EventScope scope) {
        long connection = message.frame().connection().number();
        String caller = nameOf(Side.INITIATOR, message);
        String listener = scope.isPeerLink() ? nameOf(Side.ACCEPTOR, message) : caller;
        Moment fault = firstOf(connections.get(connection), firstOf(players.get(caller), players.get(listener)));
        if (fault != null) {
            affectConnection(connection, scope, fault);
            players.computeIfAbsent(caller, any -> fault);
            players.computeIfAbsent(listener, any -> fault);
        }
    }

    /** Records that a message may have misled its receiver: the proxy altered it, or a fault made it wrong. */
    void affectReceiver(Message message, EventScope scope, Moment fault) {
        affectConnection(message.frame().connection().number(), scope, fault);
        spreadToPlayers(message, scope);
        if (isToServer(message, scope)) {
            servers.computeIfAbsent(message.recipient(), any -> fault);
        }
    }

    void affectConnection(long connection, EventScope scope, Moment fault) {
        firstFault = firstOf(firstFault, fault);
        connections.computeIfAbsent(connection, any -> fault);
        if (scope.lobby() != null) {
            lobbies.computeIfAbsent(scope.lobby(), any -> fault);
        }
    }

    /** Returns the fault that affects a connection. A link whose lobby is not known may be affected by any. */
    @Nullable
    Moment faultAffecting(long connection, EventScope scope) {
        return firstOf(connections.get(connection), scope.isPeerLink() && scope.lobby() == null ? firstFault : null);
    }

    /** Returns the fault that affects a finding's connection, or a party that it blames. */
    @Nullable
    Moment faultAffecting(Finding finding) {
        Long connection = finding.place().connection();
        Moment fault = connection == null || hasOverflowed ? firstFault : connections.get(connection);
        String culprit = finding.culprit();
        if (fault != null || culprit == null) {
            return fault;
        }
        return Stream.concat(Stream.of(culprit), Stream.of(culprit.split(" or ")))
                .map(name -> firstOf(players.get(name), servers.get(name)))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    /** The proxy sees each connection from its start, so the side that opened a server's connection is the client. */
    static boolean isToServer(Message message, EventScope scope) {
        return !scope.isPeerLink() && message.frame().sender() == Side.INITIATOR;
    }

    private static String nameOf(Side side, Message message) {
        return message.frame().sender() == side ? message.sender() : message.recipient();
    }

    private static @Nullable Moment firstOf(@Nullable Moment preferred, @Nullable Moment other) {
        return preferred != null ? preferred : other;
    }

    private <K> LruMap<K, Moment> newMap() {
        return new LruMap<>(LruMap.Order.ACCESS, MAX_AFFECTED_OF_A_KIND, (key, fault) -> hasOverflowed = true);
    }
}

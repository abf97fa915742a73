package dgmtap.rtype;

import static java.util.Objects.requireNonNullElse;

import dgmtap.stream.Endpoint;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The players of all servers, by login and by room. It holds only those whose connections are open and were captured
 * whole, so a server may have more.
 */
final class PlayerRegistry {
    /** More than a room can have, but few enough to search at each packet. */
    private static final int MAX_MATCHES = 2 * RtypeProtocol.MAX_ROOMS;

    private final Map<Endpoint, Map<String, Set<Player>>> byLogin = new HashMap<>();
    private final Map<Endpoint, Map<String, Set<Player>>> byRoom = new HashMap<>();

    /** Files a player under its current login and room. Call {@link #remove} before either changes. */
    void add(Player player) {
        String login = player.login();
        if (login != null) {
            add(byLogin, login, player);
        }
        if (player.isInRoom()) {
            add(byRoom, player.room(), player);
        }
    }

    private static void add(Map<Endpoint, Map<String, Set<Player>>> index, String key, Player player) {
        index.computeIfAbsent(player.server(), any -> new LinkedHashMap<>())
                .computeIfAbsent(key, any -> new LinkedHashSet<>())
                .add(player);
    }

    void remove(Player player) {
        remove(byLogin, requireNonNullElse(player.login(), ""), player);
        remove(byRoom, player.room(), player);
    }

    private static void remove(Map<Endpoint, Map<String, Set<Player>>> index, String key, Player player) {
        index.computeIfPresent(player.server(), (server, byKey) -> {
            byKey.computeIfPresent(key, (any, players) -> players.remove(player) && players.isEmpty() ? null : players);
            return byKey.isEmpty() ? null : byKey;
        });
    }

    /** Returns those with a login. Like the queries below, it searches the server of {@code except}. */
    List<Player> withLogin(String login, Player except) {
        return others(byLogin.getOrDefault(except.server(), Map.of()).getOrDefault(login, Set.of()).stream(), except);
    }

    /** Returns the members of a room, in the order in which they joined. */
    List<Player> inRoom(String room, Player except) {
        return others(byRoom.getOrDefault(except.server(), Map.of()).getOrDefault(room, Set.of()).stream(), except);
    }

    /** Returns one member of each room that has any. */
    List<Player> oneOfEachRoom(Player except) {
        return others(
                byRoom.getOrDefault(except.server(), Map.of()).values().stream()
                        .map(members -> members.iterator().next()),
                except);
    }

    private static List<Player> others(Stream<Player> players, Player except) {
        return players.filter(player -> player != except).limit(MAX_MATCHES).toList();
    }
}

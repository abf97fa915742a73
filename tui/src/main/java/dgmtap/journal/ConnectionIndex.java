package dgmtap.journal;

import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Insight;
import dgmtap.protocol.Message;
import dgmtap.stream.Connection;
import dgmtap.stream.Side;
import dgmtap.text.Columns;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tracks the connections in a journal, and the profiles by which protocols describe users, lobbies and links. A
 * connection that no protocol describes gets a default profile. Callers hold the journal's monitor.
 */
public final class ConnectionIndex {
    private static final String DEFAULT_GROUP = "Connections";
    /** The most connections that one profile lists, and the most profiles that one connection is part of. */
    private static final int MAX_LINKS = 1000;

    private final Map<@Nullable Long, TrackedConnection> connectionsByNumber = new HashMap<>();
    private final Map<String, TrackedProfile> profiles = new LinkedHashMap<>();
    private final Set<String> groups = new LinkedHashSet<>();
    private int longestName;
    private int longestType;

    private static final class TrackedConnection {
        private final Map<Side, String> names = new EnumMap<>(Side.class);
        private final Set<String> partOf = new LinkedHashSet<>(2);
        private long messageCount;
        private long lastPosition;
        private boolean hasOwnProfile;
        private @Nullable String closeReason;
    }

    /** The latest version of a profile, with the connections that belong to it. */
    public final class TrackedProfile {
        private final Set<Long> connections = new TreeSet<>();
        private Insight.Profile profile;
        private long lastPosition;

        private TrackedProfile(Insight.Profile profile) {
            this.profile = profile;
        }

        public Insight.Profile profile() {
            return profile;
        }

        /** Returns the numbers of its own connection and of those that are part of it, in ascending order. */
        public Set<Long> connections() {
            return connections;
        }

        public long messageCount() {
            return trackedConnections().mapToLong(state -> state.messageCount).sum();
        }

        /** Returns the profile's state or, if its connections have closed, a text that says so. */
        public String state() {
            TrackedConnection own = connectionsByNumber.get(profile.connection());
            if (own != null) {
                return own.closeReason == null ? profile.state() : own.closeReason;
            }
            return trackedConnections().allMatch(state -> state.closeReason != null)
                    ? "everyone has gone"
                    : profile.state();
        }

        private Stream<TrackedConnection> trackedConnections() {
            return connections.stream().flatMap(number -> Stream.ofNullable(connectionsByNumber.get(number)));
        }

        private void include(long connection) {
            if (connections.size() < MAX_LINKS) {
                connections.add(connection);
            }
        }
    }

    ConnectionIndex() {}

    /** Takes in a message, and returns by how many connections and profiles the index grew. */
    int add(long position, Message message) {
        int before = connectionsByNumber.size() + profiles.size();
        long number = message.frame().connection().number();
        TrackedConnection state = connectionsByNumber.computeIfAbsent(number, any -> new TrackedConnection());
        Side sender = message.frame().sender();
        boolean isRenamed = !message.sender().equals(state.names.put(sender, message.sender()));
        isRenamed |= !message.recipient().equals(state.names.put(sender.other(), message.recipient()));
        state.messageCount++;
        state.lastPosition = position;
        longestType = Math.max(longestType, message.type().length());
        if (isRenamed) {
            Stream.of(Side.values())
                    .filter(side -> !isAddress(message.frame(), side, name(number, side)))
                    .forEach(side -> longestName = Math.max(longestName, Columns.width(name(number, side))));
        }
        List<Insight.Profile> attached = message.insights(Insight.Profile.class);
        attached.forEach(profile -> putProfile(position, profile));
        attached.forEach(this::linkToParents);
        if (!state.hasOwnProfile && isRenamed) {
            putProfile(position, defaultProfile(message));
        }
        return Math.max(0, connectionsByNumber.size() + profiles.size() - before);
    }

    private Insight.Profile defaultProfile(Message message) {
        Connection connection = message.frame().connection();
        long number = connection.number();
        return new Insight.Profile(
                DEFAULT_GROUP + number,
                DEFAULT_GROUP,
                name(number, Side.INITIATOR) + " > " + name(number, Side.ACCEPTOR),
                "open",
                List.of(message.protocol() + " from " + connection.initiator() + " to " + connection.acceptor()),
                number,
                List.of());
    }

    private void putProfile(long position, Insight.Profile profile) {
        TrackedProfile tracked = profiles.computeIfAbsent(profile.id(), any -> new TrackedProfile(profile));
        tracked.profile = profile;
        tracked.lastPosition = position;
        groups.add(profile.group());
        if (profile.connection() != null) {
            tracked.include(profile.connection());
        }
    }

    private void linkToParents(Insight.Profile profile) {
        Long number = profile.connection();
        TrackedConnection state = connectionsByNumber.get(number);
        if (number == null || state == null) {
            return;
        }
        state.hasOwnProfile = true;
        profiles.remove(DEFAULT_GROUP + number);
        for (String id : profile.partOf()) {
            Optional.ofNullable(profiles.get(id)).ifPresent(parent -> parent.include(number));
            if (state.partOf.size() < MAX_LINKS) {
                state.partOf.add(id);
            }
        }
    }

    /** Takes in an event, and returns whether it is the first close or reset of a connection that had messages. */
    boolean add(FrameEvent event) {
        TrackedConnection state = connectionsByNumber.get(event.connection().number());
        boolean isReset = event.kind() == FrameEvent.Kind.RESET;
        if (state == null || state.closeReason != null || !(isReset || event.kind() == FrameEvent.Kind.CLOSED)) {
            return false;
        }
        state.closeReason = (isReset ? "reset by " : "closed by ") + state.names.get(event.sender());
        return true;
    }

    void evictBefore(long position) {
        connectionsByNumber.values().removeIf(state -> state.lastPosition < position);
        for (TrackedProfile tracked : profiles.values()) {
            tracked.connections.retainAll(connectionsByNumber.keySet());
        }
        profiles.values().removeIf(tracked -> tracked.lastPosition < position && tracked.connections.isEmpty());
    }

    /** Returns the latest name of one end of a connection; empty if the connection has carried no message. */
    public String name(long connection, Side side) {
        TrackedConnection state = connectionsByNumber.get(connection);
        return state == null ? "" : state.names.getOrDefault(side, "");
    }

    /**
     * Returns the name to show for one end of a message. That is {@code given}, unless it is only the end's address and
     * a name became known later, for example by a login.
     */
    public String name(FrameEvent event, Side side, String given) {
        String latest = name(event.connection().number(), side);
        return isAddress(event, side, given) && !latest.isEmpty() ? latest : given;
    }

    private static boolean isAddress(FrameEvent event, Side side, String name) {
        return name.indexOf(':') > 0
                && name.equals(event.connection().endpoint(side).toString());
    }

    /** Returns the IDs of the profiles, such as lobbies, that a connection has been part of. */
    Set<String> parentIdsOf(@Nullable Long connection) {
        TrackedConnection state = connectionsByNumber.get(connection);
        return state == null ? Set.of() : state.partOf;
    }

    /** Returns all profiles, sorted by group, and within a group in order of appearance. */
    public List<TrackedProfile> profiles() {
        List<String> order = List.copyOf(groups);
        return profiles.values().stream()
                .sorted(Comparator.comparingInt(tracked -> order.indexOf(tracked.profile.group())))
                .toList();
    }

    /** Returns the width in columns of the longest name so far, not counting addresses. */
    public int longestName() {
        return longestName;
    }

    /** Returns the length of the longest message type so far. */
    public int longestType() {
        return longestType;
    }
}

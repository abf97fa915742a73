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

/** The connections of a run, and the users, rooms and links that the protocols make of them. */
public final class Directory {
    private static final String PLAIN_GROUP = "Connections";
    private static final int MAX_PARTS = 1000;

    private final Map<@Nullable Long, Line> lines = new HashMap<>();
    private final Map<String, Subject> subjects = new LinkedHashMap<>();
    private final Set<String> groups = new LinkedHashSet<>();
    private int longestName;
    private int longestType;

    private static final class Line {
        private final Map<Side, String> names = new EnumMap<>(Side.class);
        private final Set<String> partOf = new LinkedHashSet<>(2);
        private long messageCount;
        private long lastPosition;
        private boolean isDescribed;
        private @Nullable String ending;
    }

    /** A profile, with what has been learnt of it over time. */
    public final class Subject {
        private final Set<Long> connections = new TreeSet<>();
        private Insight.Profile profile;
        private long lastPosition;

        private Subject(Insight.Profile profile) {
            this.profile = profile;
        }

        public Insight.Profile profile() {
            return profile;
        }

        /** Its own, and those of its parts. */
        public Set<Long> connections() {
            return connections;
        }

        public long messageCount() {
            return lines().mapToLong(line -> line.messageCount).sum();
        }

        public String state() {
            Line own = lines.get(profile.connection());
            if (own != null) {
                return own.ending == null ? profile.state() : own.ending;
            }
            return lines().allMatch(line -> line.ending != null) ? "everyone has gone" : profile.state();
        }

        private Stream<Line> lines() {
            return connections.stream().flatMap(number -> Stream.ofNullable(lines.get(number)));
        }

        private void include(long connection) {
            if (connections.size() < MAX_PARTS) {
                connections.add(connection);
            }
        }
    }

    Directory() {}

    /** Returns how many things it now keeps that it did not. */
    int add(long position, Message message) {
        int before = lines.size() + subjects.size();
        long number = message.frame().connection().number();
        Line line = lines.computeIfAbsent(number, any -> new Line());
        Side sender = message.frame().sender();
        boolean isRenamed = !message.sender().equals(line.names.put(sender, message.sender()));
        isRenamed |= !message.recipient().equals(line.names.put(sender.other(), message.recipient()));
        line.messageCount++;
        line.lastPosition = position;
        longestType = Math.max(longestType, message.type().length());
        if (isRenamed) {
            Stream.of(Side.values())
                    .filter(side -> !isAddress(message.frame(), side, name(number, side)))
                    .forEach(side -> longestName = Math.max(longestName, Columns.width(name(number, side))));
        }
        List<Insight.Profile> profiles = message.insights(Insight.Profile.class);
        profiles.forEach(profile -> enter(position, profile));
        profiles.forEach(this::relate);
        if (!line.isDescribed && isRenamed) {
            enter(position, plainProfile(message));
        }
        return Math.max(0, lines.size() + subjects.size() - before);
    }

    private Insight.Profile plainProfile(Message message) {
        Connection connection = message.frame().connection();
        long number = connection.number();
        return new Insight.Profile(
                PLAIN_GROUP + number,
                PLAIN_GROUP,
                name(number, Side.INITIATOR) + " > " + name(number, Side.ACCEPTOR),
                "open",
                List.of(message.protocol() + " from " + connection.initiator() + " to " + connection.acceptor()),
                number,
                List.of());
    }

    private void enter(long position, Insight.Profile profile) {
        Subject subject = subjects.computeIfAbsent(profile.id(), any -> new Subject(profile));
        subject.profile = profile;
        subject.lastPosition = position;
        groups.add(profile.group());
        if (profile.connection() != null) {
            subject.include(profile.connection());
        }
    }

    private void relate(Insight.Profile profile) {
        Long number = profile.connection();
        Line line = lines.get(number);
        if (number == null || line == null) {
            return;
        }
        line.isDescribed = true;
        subjects.remove(PLAIN_GROUP + number);
        for (String id : profile.partOf()) {
            Optional.ofNullable(subjects.get(id)).ifPresent(whole -> whole.include(number));
            if (line.partOf.size() < MAX_PARTS) {
                line.partOf.add(id);
            }
        }
    }

    /** Returns whether this is the event by which the connection is hung up. */
    boolean add(FrameEvent event) {
        Line line = lines.get(event.connection().number());
        boolean isReset = event.kind() == FrameEvent.Kind.RESET;
        if (line == null || line.ending != null || !(isReset || event.kind() == FrameEvent.Kind.CLOSED)) {
            return false;
        }
        line.ending = (isReset ? "reset by " : "closed by ") + line.names.get(event.sender());
        return true;
    }

    void forgetBefore(long position) {
        lines.values().removeIf(line -> line.lastPosition < position);
        for (Subject subject : subjects.values()) {
            subject.connections.retainAll(lines.keySet());
        }
        subjects.values().removeIf(subject -> subject.lastPosition < position && subject.connections.isEmpty());
    }

    /** The latest name of one end of a connection; empty if it has carried no message. */
    public String name(long connection, Side side) {
        Line line = lines.get(connection);
        return line == null ? "" : line.names.getOrDefault(side, "");
    }

    /** For an end that had only an address when a message was judged, the name that it was given later. */
    public String name(FrameEvent event, Side side, String given) {
        String latest = name(event.connection().number(), side);
        return isAddress(event, side, given) && !latest.isEmpty() ? latest : given;
    }

    private static boolean isAddress(FrameEvent event, Side side, String name) {
        return name.indexOf(':') > 0
                && name.equals(event.connection().endpoint(side).toString());
    }

    /** The IDs of all that a connection has been part of. */
    Set<String> wholesOf(@Nullable Long connection) {
        Line line = lines.get(connection);
        return line == null ? Set.of() : line.partOf;
    }

    /** By group, and within one in order of appearance. */
    public List<Subject> subjects() {
        List<String> order = List.copyOf(groups);
        return subjects.values().stream()
                .sorted(Comparator.comparingInt(subject -> order.indexOf(subject.profile.group())))
                .toList();
    }

    public int longestName() {
        return longestName;
    }

    public int longestType() {
        return longestType;
    }
}

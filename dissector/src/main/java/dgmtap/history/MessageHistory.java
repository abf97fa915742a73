package dgmtap.history;

import dgmtap.bounded.LruMap;
import dgmtap.finding.Evidence;
import dgmtap.finding.Place;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The latest message of each type on one connection, and the latest about each subject, such as a user or a game. No
 * verdict depends on it: if a subject has been forgotten, its finding only lacks a link.
 *
 * @param <T> the protocol's message types
 */
public final class MessageHistory<T extends Enum<T>> {
    private static final int MAX_SUBJECTS = 1024;

    private final Map<T, Place> byType = new HashMap<>();
    private final LruMap<String, Place> bySubject = new LruMap<>(LruMap.Order.INSERTION, MAX_SUBJECTS);

    /** Adds a message. Call it after the checks have run, so that they see only earlier messages. */
    public void add(T type, Place place) {
        byType.put(type, place);
    }

    /** Notes that a message is about a subject, which is told from others by its {@code toString}. */
    public void add(T type, Object subject, Place place) {
        bySubject.put(type + " " + subject, place);
    }

    /** Returns a link to the latest message of a type, with the role {@code the earlier TYPE}, or null. */
    public @Nullable Evidence latest(T type) {
        return link(type, byType.get(type));
    }

    /** Returns a link to the latest message of a type about a subject; null if none is remembered. */
    public @Nullable Evidence latest(T type, Object subject) {
        return link(type, bySubject.get(type + " " + subject));
    }

    private @Nullable Evidence link(T type, @Nullable Place place) {
        return place == null ? null : Evidence.of("the earlier " + type, place);
    }
}

package dgmtap.cited;

import dgmtap.finding.Finding;
import dgmtap.finding.Place;
import dgmtap.finding.Severity;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Message;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The messages just before and just after a finding on its connection, within a limit of memory. */
final class Neighbours {
    private static final int BEFORE = 4;
    private static final int AFTER = 3;
    /** The most places for errors. Warnings and notes stop at half of this and of the bytes. */
    private static final int MAX_PLACES = 400;

    private static final long MAX_BYTES = 4 << 20;

    private final Map<Place, List<StoredMessage>> byPlace = new HashMap<>();
    /** By connection, the places that still lack some of the messages after them. */
    private final Map<Long, List<Place>> waiting = new HashMap<>();

    private long byteCount;

    /** Whether a finding's neighbours are still wanted, and have room. */
    boolean wants(Finding finding) {
        int share = finding.severity() == Severity.ERROR ? 1 : 2;
        return finding.place().connection() != null
                && !byPlace.containsKey(finding.place())
                && byPlace.size() < MAX_PLACES / share
                && byteCount < MAX_BYTES / share;
    }

    /** Picks a place's neighbours from the known messages of its connection, and waits for those still to come. */
    void collect(Place place, long connection, List<StoredMessage> known) {
        List<StoredMessage> inOrder = known.stream()
                .distinct()
                .sorted(Comparator.comparingLong(stored -> stored.frame().number()))
                .toList();
        List<StoredMessage> before = inOrder.stream()
                .filter(stored -> compare(stored.frame(), place) < 0)
                .toList();
        List<StoredMessage> kept = new ArrayList<>();
        before.stream().skip(Math.max(0, before.size() - BEFORE)).forEach(stored -> keep(stored, kept));
        inOrder.stream()
                .filter(stored -> compare(stored.frame(), place) > 0)
                .limit(AFTER)
                .forEach(stored -> keep(stored, kept));
        byPlace.put(place, kept);
        if (!isComplete(place)) {
            waiting.computeIfAbsent(connection, any -> new ArrayList<>()).add(place);
        }
    }

    /** Takes every message of the run. */
    void add(Message message) {
        long connection = message.frame().connection().number();
        List<Place> places = waiting.get(connection);
        if (places == null) {
            return;
        }
        StoredMessage stored = StoredMessage.of(message);
        for (Place place : places) {
            if (compare(stored.frame(), place) > 0) {
                keep(stored, at(place));
            }
        }
        places.removeIf(this::isComplete);
        if (places.isEmpty()) {
            waiting.remove(connection);
        }
    }

    private void keep(StoredMessage stored, List<StoredMessage> kept) {
        long weight = StoredMessage.weightOf(stored.frame());
        if (byteCount + weight <= MAX_BYTES) {
            byteCount += weight;
            kept.add(stored);
        }
    }

    private boolean isComplete(Place place) {
        return byteCount > MAX_BYTES / 16 * 15
                || at(place).stream()
                                .filter(stored -> compare(stored.frame(), place) > 0)
                                .count()
                        >= AFTER;
    }

    /** Negative if the frame comes before the place, and 0 if it is the message at that place. */
    private static int compare(FrameEvent frame, Place place) {
        Long index = place.messageIndex();
        if (index != null) {
            return Long.compare(frame.number(), index);
        }
        return frame.moment().position() <= place.moment().position() ? -1 : 1;
    }

    List<StoredMessage> at(Place place) {
        return byPlace.getOrDefault(place, List.of());
    }
}

package dgmtap.clock;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Where and when hashes were seen, for a sample of them. Whether a hash is in the sample depends only on the hash, so
 * it has all of its sightings or none. Whenever the table is full, the sample is halved.
 */
final class HashSample {
    private static final int MAX_SIGHTINGS = 1 << 15;
    /** What one part has more often than this is routine, such as a heartbeat, and identifies nothing. */
    static final int MAX_SIGHTINGS_IN_PART = 16;

    private static final int MAX_SIGHTINGS_OF_ONE = 1024;

    private final Map<Long, List<Sighting>> sightings = new HashMap<>();
    private long mask;
    private int count;

    /** The content is a hash of the whole payload, or 0 if the capture lacks some of that. */
    record Sighting(
            FilePart part, long nanos, long flow, long direction, boolean isTcp, long senderTicks, int content) {
        boolean mayHaveSamePayloadAs(Sighting other) {
            return content == other.content || content == 0 || other.content == 0;
        }

        /** Whether both can be captures of one packet. A retransmission has a later value in its timestamp option. */
        boolean mayBeCopyOf(Sighting other) {
            return flow == other.flow && senderTicks == other.senderTicks && mayHaveSamePayloadAs(other);
        }
    }

    void add(long hash, FilePart part, Transmission sent) {
        if ((hash & mask) != 0) {
            return;
        }
        List<Sighting> all = sightings.computeIfAbsent(hash, any -> new ArrayList<>(1));
        if (!isRoutine(all)) {
            int content = sent.payload().isEmpty() ? 0 : sent.payload().hashCode();
            all.add(new Sighting(
                    part, sent.nanos(), sent.flow(), sent.direction(), sent.isTcp(), sent.senderTicks(), content));
            count++;
        }
        while (count > MAX_SIGHTINGS) {
            mask = (mask << 1) | 1;
            sightings.keySet().removeIf(each -> (each & mask) != 0);
            count = sightings.values().stream().mapToInt(List::size).sum();
        }
    }

    /** The sightings of one part follow each other, and none is added once this is true. */
    private static boolean isRoutine(List<Sighting> all) {
        int last = all.size() - 1;
        return all.size() > MAX_SIGHTINGS_OF_ONE
                || (last >= MAX_SIGHTINGS_IN_PART && all.get(last - MAX_SIGHTINGS_IN_PART).part == all.get(last).part);
    }

    /** Returns the sightings of each hash, in the order of files and packets. */
    List<List<Sighting>> all() {
        List<List<Sighting>> all = new ArrayList<>(sightings.values());
        all.removeIf(HashSample::isRoutine);
        return all;
    }

    /** Returns the same, for each part by itself. */
    Map<FilePart, List<List<Sighting>>> byPart() {
        Map<FilePart, List<List<Sighting>>> byPart = new HashMap<>();
        for (List<Sighting> all : all()) {
            int start = 0;
            for (int end = 1; end <= all.size(); end++) {
                FilePart part = all.get(start).part;
                if (end == all.size() || all.get(end).part != part) {
                    byPart.computeIfAbsent(part, any -> new ArrayList<>()).add(all.subList(start, end));
                    start = end;
                }
            }
        }
        return byPart;
    }
}

package dgmtap.journal;

import static java.util.Objects.requireNonNull;

import dgmtap.protocol.Protocol;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Entries by position, which counts from 0 and is never used twice. Past a budget, the oldest are forgotten. */
final class Archive {
    private static final int BLOCK_ENTRIES = 256;
    private static final int BLOCK_BYTES = 1 << 20;
    /** A filtered screen may take each row from another block. */
    private static final int CACHED_ENTRIES = 1024;

    private final Map<String, Protocol> protocols = new HashMap<>();
    private final long maxByteCount;
    private final NavigableMap<Long, Shelved> blocks = new TreeMap<>();
    /** For the first message of each block, from its index to its position. */
    private final NavigableMap<Long, Long> landmarks = new TreeMap<>();

    private final Map<Long, Entry> recent = new LinkedHashMap<>(CACHED_ENTRIES, 0.75f, true);
    private final List<Entry> open = new ArrayList<>();
    private Page lastRead = new Page(0, List.of());
    private long openStart;
    private long openWeight;
    private long openFrameByteCount;
    private boolean openHasMessage;
    private long byteCount;

    private record Shelved(Block block, long weight) {}

    /** Entries from a position on. */
    record Page(long start, List<Entry> entries) {
        long end() {
            return start + entries.size();
        }
    }

    Archive(List<Protocol> known, long maxByteCount) {
        known.forEach(protocol -> protocol.names().forEach(name -> protocols.put(name, protocol)));
        this.maxByteCount = maxByteCount;
    }

    long first() {
        return blocks.isEmpty() ? openStart : blocks.firstKey();
    }

    long end() {
        return openStart + open.size();
    }

    /** The weight is what is kept elsewhere for as long as the entry is, in bytes. */
    void add(Entry entry, long weight) {
        if (entry instanceof Entry.Said said) {
            openFrameByteCount += said.message().frame().bytes().size();
            if (!openHasMessage) {
                landmarks.put(said.message().index(), end());
                openHasMessage = true;
            }
        }
        open.add(entry);
        openWeight += weight;
        if (open.size() == BLOCK_ENTRIES || openFrameByteCount > BLOCK_BYTES) {
            shelve();
        }
    }

    private void shelve() {
        Block block = new Block(open, protocols);
        blocks.put(openStart, new Shelved(block, block.byteCount() + openWeight));
        byteCount += block.byteCount() + openWeight;
        openStart = end();
        open.clear();
        openWeight = 0;
        openFrameByteCount = 0;
        openHasMessage = false;
        if (byteCount > maxByteCount) {
            // A sixteenth at a time, since each index has to be gone through.
            while (byteCount > maxByteCount - maxByteCount / 16 && blocks.size() > 1) {
                byteCount -= blocks.pollFirstEntry().getValue().weight;
            }
            landmarks.values().removeIf(position -> position < first());
        }
    }

    Entry get(long position) {
        Entry entry = position >= openStart ? open.get((int) (position - openStart)) : recent.get(position);
        if (entry == null) {
            if (position < lastRead.start || position >= lastRead.end()) {
                lastRead = pageAt(position).get();
            }
            entry = lastRead.entries.get((int) (position - lastRead.start));
            if (recent.size() == CACHED_ENTRIES) {
                recent.remove(recent.keySet().iterator().next());
            }
            recent.put(position, entry);
        }
        return entry;
    }

    /** The page that holds a position. The work of unpacking it can be done on any thread. */
    Supplier<Page> pageAt(long position) {
        if (position >= openStart) {
            Page page = new Page(position, List.copyOf(open.subList((int) (position - openStart), open.size())));
            return () -> page;
        }
        Map.Entry<Long, Shelved> shelved = requireNonNull(blocks.floorEntry(position));
        return () -> new Page(shelved.getKey(), shelved.getValue().block.entries());
    }

    List<Supplier<Page>> pages() {
        return Stream.concat(blocks.keySet().stream(), Stream.of(openStart))
                .map(this::pageAt)
                .toList();
    }

    OptionalLong positionOf(long messageIndex) {
        Map.Entry<Long, Long> landmark = landmarks.floorEntry(messageIndex);
        if (landmark == null) {
            return OptionalLong.empty();
        }
        Page page = pageAt(landmark.getValue()).get();
        return IntStream.range(0, page.entries.size())
                .filter(i -> page.entries.get(i) instanceof Entry.Said said
                        && said.message().index() == messageIndex)
                .mapToLong(i -> page.start + i)
                .findFirst();
    }
}

package dgmtap.journal;

import static java.util.Objects.requireNonNull;

import dgmtap.bounded.LruMap;
import dgmtap.protocol.Protocol;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Stores entries by position. The newest are in an open block, which is compressed when it is full. Once the compressed
 * blocks exceed a limit in bytes, the oldest are evicted. It is guarded by the journal's monitor.
 */
final class EntryStore {
    private static final int BLOCK_ENTRIES = 256;
    private static final int BLOCK_BYTES = 1 << 20;
    /** Under a filter, each row on the screen may come from a different block, so single entries are cached. */
    private static final int CACHED_ENTRIES = 1024;

    private final Map<String, Protocol> protocols = new HashMap<>();
    private final long maxByteCount;
    private final NavigableMap<Long, StoredBlock> blocks = new TreeMap<>();
    /** Maps the index of the first message in each block to its position. */
    private final NavigableMap<Long, Long> firstMessagePositions = new TreeMap<>();

    private final LruMap<Long, Entry> cache = new LruMap<>(LruMap.Order.ACCESS, CACHED_ENTRIES);
    private final List<Entry> open = new ArrayList<>();
    private Page lastRead = new Page(0, List.of());
    private long openStart;
    private long openWeight;
    private long openFrameByteCount;
    private boolean openHasMessage;
    private long byteCount;

    private record StoredBlock(CompressedBlock block, long weight) {}

    /** Consecutive entries, the first of which has the position {@code start}. */
    record Page(long start, List<Entry> entries) {
        long end() {
            return start + entries.size();
        }

        boolean contains(long position) {
            return position >= start && position < end();
        }
    }

    EntryStore(List<Protocol> known, long maxByteCount) {
        known.forEach(protocol -> protocol.names().forEach(name -> protocols.put(name, protocol)));
        this.maxByteCount = maxByteCount;
    }

    long first() {
        return blocks.isEmpty() ? openStart : blocks.firstKey();
    }

    long end() {
        return openStart + open.size();
    }

    /**
     * Appends an entry at {@link #end}.
     *
     * @param weight the bytes that the journal's indexes keep for this entry, which count towards the limit
     */
    void add(Entry entry, long weight) {
        if (entry instanceof Entry.MessageEntry messageEntry) {
            openFrameByteCount += messageEntry.message().frame().bytes().size();
            if (!openHasMessage) {
                firstMessagePositions.put(messageEntry.message().index(), end());
                openHasMessage = true;
            }
        }
        open.add(entry);
        openWeight += weight;
        if (open.size() == BLOCK_ENTRIES || openFrameByteCount > BLOCK_BYTES) {
            compressOpenBlock();
        }
    }

    private void compressOpenBlock() {
        CompressedBlock block = new CompressedBlock(open, protocols);
        blocks.put(openStart, new StoredBlock(block, block.byteCount() + openWeight));
        byteCount += block.byteCount() + openWeight;
        openStart = end();
        open.clear();
        openWeight = 0;
        openFrameByteCount = 0;
        openHasMessage = false;
        if (byteCount > maxByteCount) {
            // Evict a sixteenth of the limit at once, because every eviction makes the journal scan all its indexes.
            while (byteCount > maxByteCount - maxByteCount / 16 && blocks.size() > 1) {
                byteCount -= blocks.pollFirstEntry().getValue().weight;
            }
            firstMessagePositions.values().removeIf(position -> position < first());
        }
    }

    /** Returns the entry at a position from {@link #first} up to, but not including, {@link #end}. */
    Entry get(long position) {
        Entry entry = position >= openStart ? open.get((int) (position - openStart)) : cache.get(position);
        if (entry == null) {
            if (!lastRead.contains(position)) {
                lastRead = pageAt(position).get();
            }
            entry = lastRead.entries.get((int) (position - lastRead.start));
            cache.put(position, entry);
        }
        return entry;
    }

    /**
     * Returns a supplier of the page that holds a position. It decompresses the page, and may be called on any thread
     * without the journal's monitor.
     */
    Supplier<Page> pageAt(long position) {
        if (position >= openStart) {
            Page page = new Page(position, List.copyOf(open.subList((int) (position - openStart), open.size())));
            return () -> page;
        }
        Map.Entry<Long, StoredBlock> stored = requireNonNull(blocks.floorEntry(position));
        return () -> new Page(stored.getKey(), stored.getValue().block.entries());
    }

    List<Supplier<Page>> pages() {
        return Stream.concat(blocks.keySet().stream(), Stream.of(openStart))
                .map(this::pageAt)
                .toList();
    }

    /** Returns the position of the message with this index; empty if it has been evicted or has not arrived. */
    OptionalLong positionOf(long messageIndex) {
        Map.Entry<Long, Long> firstMessage = firstMessagePositions.floorEntry(messageIndex);
        if (firstMessage == null) {
            return OptionalLong.empty();
        }
        Page page = pageAt(firstMessage.getValue()).get();
        return IntStream.range(0, page.entries.size())
                .filter(i -> page.entries.get(i) instanceof Entry.MessageEntry messageEntry
                        && messageEntry.message().index() == messageIndex)
                .mapToLong(i -> page.start + i)
                .findFirst();
    }
}

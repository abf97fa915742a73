package dgmtap.dgmt.state.key;

import dgmtap.stream.Moment;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * The latest uses of DSA nonces, in two open-addressing hash tables of primitives: a map would allocate three
 * objects for each signature. When the newer table is full, the older one is dropped.
 */
public final class NonceLog {
    /** At least this many are remembered. */
    static final int MIN_USES = 100_000;

    private static final int SLOT_BITS = 18;
    /** A slot has a nonce, a data hash and message index, a file and packet, and a time. A free one has nonce 0. */
    private static final int SLOT_WORDS = 4;

    private static final int INDEX_BITS = 40;
    private static final long INDEX_MASK = (1L << INDEX_BITS) - 1;

    private static final int PACKET_BITS = 48;
    private static final long PACKET_MASK = (1L << PACKET_BITS) - 1;
    private static final int MAX_FILES = 1 << 14;

    /** A random hash multiplier, so that signers cannot cause collisions on purpose. No result depends on it. */
    private final long spread = ThreadLocalRandom.current().nextLong() | 1;

    /** The names of the files. The first is null, which also stands for those beyond the limit. */
    private final List<@Nullable String> files = new ArrayList<>(Collections.singleton(null));

    private long[] newer = new long[0];
    private long[] older = new long[0];
    private int newerCount = MIN_USES;

    /**
     * One signature.
     *
     * @param dataHash 24 bits of a hash of the signed bytes
     * @param moment when it was seen. The log does not keep its position, and gives the packet's number for that.
     */
    public record Use(int dataHash, long messageIndex, Moment moment) {}

    /** Returns the first use of this nonce, which may be the given one. */
    public Use putIfAbsent(long nonce, Use use) {
        if (newerCount == MIN_USES) {
            older = newer;
            newer = new long[SLOT_WORDS << SLOT_BITS];
            newerCount = 0;
        }
        long marked = nonce | 1;
        long[] table = older.length > 0 && older[slotOf(marked, older)] != 0 ? older : newer;
        int slot = slotOf(marked, table);
        if (table[slot] == 0) {
            table[slot] = marked;
            table[slot + 1] = ((long) use.dataHash << INDEX_BITS) | (use.messageIndex & INDEX_MASK);
            table[slot + 2] = ((long) indexOf(use.moment.file()) << PACKET_BITS) | (use.moment.packet() & PACKET_MASK);
            table[slot + 3] = use.moment.nanos();
            newerCount++;
        }
        long place = table[slot + 2];
        long packet = place & PACKET_MASK;
        Moment moment = new Moment(table[slot + 3], packet, files.get((int) (place >>> PACKET_BITS)), packet);
        return new Use((int) (table[slot + 1] >>> INDEX_BITS), table[slot + 1] & INDEX_MASK, moment);
    }

    private int indexOf(@Nullable String file) {
        int index = files.lastIndexOf(file);
        if (index < 0 && files.size() < MAX_FILES) {
            files.add(file);
            return files.size() - 1;
        }
        return Math.max(0, index);
    }

    private int slotOf(long nonce, long[] table) {
        int slot = (int) ((nonce * spread) >>> (Long.SIZE - SLOT_BITS)) * SLOT_WORDS;
        while (table[slot] != 0 && table[slot] != nonce) {
            slot = (slot + SLOT_WORDS) % table.length;
        }
        return slot;
    }
}

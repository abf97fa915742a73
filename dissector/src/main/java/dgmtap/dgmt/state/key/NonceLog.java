package dgmtap.dgmt.state.key;

import java.util.concurrent.ThreadLocalRandom;

/**
 * The latest uses of DSA nonces, in two open-addressing hash tables of primitives: a map would allocate three
 * objects for each signature. When the newer table is full, the older one is dropped.
 */
public final class NonceLog {
    /** At least this many are remembered. */
    static final int MIN_USES = 100_000;

    private static final int SLOT_BITS = 18;
    /** A slot is a nonce, a hash of the data, and a packet. No nonce is 0, which marks it as free. */
    private static final int SLOT_WORDS = 3;

    /** A random hash multiplier, so that signers cannot cause collisions on purpose. No result depends on it. */
    private final long spread = ThreadLocalRandom.current().nextLong() | 1;

    private long[] newer = new long[0];
    private long[] older = new long[0];
    private int newerCount = MIN_USES;

    /** A hash of the data that was signed with a nonce, and the packet that had the signature. */
    public record Use(long dataHash, long packet) {}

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
            table[slot + 1] = use.dataHash;
            table[slot + 2] = use.packet;
            newerCount++;
        }
        return new Use(table[slot + 1], table[slot + 2]);
    }

    private int slotOf(long nonce, long[] table) {
        int slot = (int) ((nonce * spread) >>> (Long.SIZE - SLOT_BITS)) * SLOT_WORDS;
        while (table[slot] != 0 && table[slot] != nonce) {
            slot = (slot + SLOT_WORDS) % table.length;
        }
        return slot;
    }
}

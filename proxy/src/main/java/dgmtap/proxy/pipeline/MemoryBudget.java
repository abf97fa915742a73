package dgmtap.proxy.pipeline;

import dgmtap.text.Words;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;

/**
 * One limit on the memory of all bytes that wait in the proxy. Past it, the largest holders are evicted, so that a
 * flood pays for itself and ordinary connections go on as they were.
 */
final class MemoryBudget {
    private final long maxByteCount;
    private final ProxyCommands commands;
    /** The accounts that hold anything, in the order in which they would be evicted. */
    private final NavigableSet<Account> holders = new TreeSet<>(Comparator.<Account, Eviction>comparing(a -> a.eviction)
            .thenComparingLong(account -> -account.byteCount)
            .thenComparingLong(account -> account.number));

    /** The evictions that the user has been told of, since the budget was last less than half used. */
    private final Set<Eviction> announced = EnumSet.noneOf(Eviction.class);

    private long usedByteCount;
    private long accountCount;

    /** What it costs a connection to be evicted. The milder kind is used up first. */
    enum Eviction {
        STOPS_REWRITING("the largest unfinished frames are forwarded as they are, without rewriting or faults"),
        RESETS_CONNECTION("the connections with the most unsent bytes are reset");

        private final String consequence;

        Eviction(String consequence) {
            this.consequence = consequence;
        }
    }

    /** The memory of one holder. */
    final class Account {
        private final long number = accountCount++;
        private final Eviction eviction;
        private final Runnable evict;
        private long byteCount;

        private Account(Eviction eviction, Runnable evict) {
            this.eviction = eviction;
            this.evict = evict;
        }

        long byteCount() {
            return byteCount;
        }

        void set(long newByteCount) {
            if (newByteCount == byteCount) {
                return;
            }
            holders.remove(this);
            usedByteCount += newByteCount - byteCount;
            byteCount = newByteCount;
            if (byteCount > 0) {
                holders.add(this);
            }
        }
    }

    MemoryBudget(long maxByteCount, ProxyCommands commands) {
        this.maxByteCount = maxByteCount;
        this.commands = commands;
    }

    /** @param evict frees all that the holder has, and sets its account to 0 */
    Account newAccount(Eviction eviction, Runnable evict) {
        return new Account(eviction, evict);
    }

    /** Whether connections that have bytes queued should read no more. */
    boolean isHalfUsed() {
        return usedByteCount > maxByteCount / 2;
    }

    /** Evicts until the limit is kept. It is called between events, so that no holder is evicted in mid-work. */
    void enforce() {
        if (!isHalfUsed()) {
            announced.clear();
        }
        while (usedByteCount > maxByteCount) {
            Account largest = holders.first();
            if (announced.add(largest.eviction)) {
                commands.log("the proxy holds more than " + Words.count(maxByteCount, "byte") + " that wait, so "
                        + largest.eviction.consequence + "; other traffic goes on");
            }
            largest.evict.run();
        }
    }
}

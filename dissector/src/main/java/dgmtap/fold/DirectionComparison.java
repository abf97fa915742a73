package dgmtap.fold;

import dgmtap.bytes.ByteRange;
import dgmtap.bytes.Bytes;
import dgmtap.stream.Moment;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Compares one direction of an original connection with that of its copy, however each is cut into segments. It stores
 * only the bytes by which one is ahead of the other. A gap matches any bytes.
 */
final class DirectionComparison {
    private final Deque<Chunk> ahead = new ArrayDeque<>(2);
    private boolean isCopyAhead;
    private @Nullable Chunk rejectedOfCopy;
    private long matchedByteCount;
    private long weight;

    /** Decides whether two chunks that begin at the same position of their streams can be the same traffic. */
    interface Judge {
        boolean accepts(Chunk earlier, Chunk later, int byteCount, boolean isCopyEarlier);
    }

    /** Takes the next chunk. Returns it with the bytes that were seen first, or null if the judge rejects them. */
    @Nullable
    Chunk add(Chunk chunk, boolean isOfCopy, Judge judge) {
        Chunk asSent = chunk;
        Chunk rest = chunk;
        while (rest.size() > 0 && !ahead.isEmpty() && isCopyAhead != isOfCopy) {
            Chunk earlier = ahead.getFirst();
            long overlap = Math.min(earlier.size(), rest.size());
            if (!earlier.isGap() && !rest.isGap()) {
                if (!judge.accepts(earlier, rest, (int) overlap, isCopyAhead)) {
                    rejectedOfCopy = isOfCopy ? rest : null;
                    return null;
                }
                Bytes sent = earlier.bytes().first((int) overlap);
                if (!rest.bytes().startsWith(sent)) {
                    int start = (int) (chunk.size() - rest.size());
                    asSent =
                            asSent.withBytes(asSent.bytes().replacing(new ByteRange(start, start + sent.size()), sent));
                }
                matchedByteCount += overlap;
            }
            weight -= ahead.removeFirst().weight();
            if (overlap < earlier.size()) {
                ahead.addFirst(earlier.from(overlap));
                weight += ahead.getFirst().weight();
            }
            rest = rest.from(overlap);
        }
        if (rest.size() > 0) {
            isCopyAhead = isOfCopy;
            ahead.add(rest.compact());
            weight += rest.weight();
        }
        return asSent;
    }

    long matchedByteCount() {
        return matchedByteCount;
    }

    /** Returns an estimate of the memory that the stored bytes take. */
    long weight() {
        return weight;
    }

    /** Returns when the oldest bytes were seen that only one of the two has carried, or null if there are none. */
    @Nullable
    Moment unmatchedSince() {
        return ahead.isEmpty() ? null : ahead.getFirst().moment();
    }

    /** Returns what the copy has carried and the original has not. */
    List<Chunk> onlyInCopy() {
        List<Chunk> chunks = new ArrayList<>(isCopyAhead ? ahead : List.of());
        if (rejectedOfCopy != null) {
            chunks.add(rejectedOfCopy);
        }
        return chunks;
    }
}

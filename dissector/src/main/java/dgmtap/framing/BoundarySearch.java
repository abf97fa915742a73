package dgmtap.framing;

import dgmtap.bytes.Bytes;
import dgmtap.protocol.Framing;
import dgmtap.stream.Side;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Finds a frame boundary in one direction of a connection, for a protocol that has no magic number. Each offset starts
 * a {@link FrameChain}, and the earliest that is confirmed wins. The edges of segments count as evidence, because a
 * sender's writes begin and end there.
 *
 * <pre>
 * segments:  |  ..end of frame 1 ][ frame 2 ][ fra | me 3 ] | [ frame 4 ] |
 *                                 ^ two exact frames that end at an edge
 * </pre>
 *
 * <p>Its work is limited to a multiple of the bytes that it is given. It is not thread-safe.
 */
public final class BoundarySearch {
    /** A chain that needs more bytes than this is given up. */
    static final int MAX_WINDOW_BYTES = 256 << 10;

    private static final int MAX_CHAINS = 256;
    private static final int MAX_EDGES = 256;
    private static final int BYTES_PER_CHAIN = 200;
    private static final int BYTES_PER_EDGE = 64;

    /** A report of corrupt bytes shows this many, if they have arrived. */
    public static final int MIN_JUNK_BYTES = 32;

    // Work is counted in bytes that the protocol may have read.
    private static final int WORK_PER_CALL = 32;
    private static final int WORK_PER_SEGMENT = 4 * WORK_PER_CALL;
    /** Bytes that are no frame nearly always show that early, so they count as this many times fewer. */
    private static final int WRONG_FRAME_DISCOUNT = 32;

    private static final int MAX_SAVED_WORK = 2 << 20;
    /**
     * What each byte earns early in a search. After that it earns 1, because the bytes are probably no frames at all.
     */
    private static final int WORK_PER_EARLY_BYTE = 64;

    private static final int EARLY_BYTES = 64 << 10;

    private final PhasedFraming framing;
    private final ConnectionPhase phase;
    private final Side sender;
    /** The chains that wait for bytes, in the order of their offsets. */
    private final List<FrameChain> chains = new ArrayList<>(0);

    private final NavigableSet<Long> edges = new TreeSet<>();
    private List<String> triedPhases = List.of();
    private long allowedWork = MAX_SAVED_WORK;
    /** The offset up to which bytes have added to {@link #allowedWork}. */
    private long paidOffset;
    /** How many bytes have come since a boundary was last found. */
    private long searchedByteCount;
    /** The offset from which no chain has been started yet. */
    private long untriedOffset;
    /** The bytes that are being searched, during a call of {@link #find}. */
    private Bytes pending = Bytes.EMPTY;

    private long pendingOffset;

    /**
     * The outcome of a search.
     *
     * @param skippedByteCount how many of the pending bytes the caller must now remove
     * @param isFound whether a frame begins after them
     */
    public record Result(int skippedByteCount, boolean isFound) {}

    public BoundarySearch(PhasedFraming framing, ConnectionPhase phase, Side sender) {
        this.framing = framing;
        this.phase = phase;
        this.sender = sender;
    }

    /** Notes that the latest segment lies between these offsets of the stream. It may be told more than once. */
    public void segment(long start, long end) {
        long earned = (end - paidOffset) * (searchedByteCount < EARLY_BYTES ? WORK_PER_EARLY_BYTE : 1);
        searchedByteCount += end - start;
        allowedWork = Math.min(MAX_SAVED_WORK, allowedWork + earned + WORK_PER_SEGMENT);
        paidOffset = end;
        edges.add(start);
        edges.add(end);
        while (edges.size() > MAX_EDGES) {
            edges.pollFirst();
        }
    }

    /**
     * Goes on with the search. If it finds a boundary, it switches the connection to the phase of the frame there.
     *
     * @param offset where in the stream the bytes begin
     * @param mayWait whether more bytes are likely to follow at once. If so, a frame that begins with a segment and is
     *     not whole yet holds up the chains behind it, which may lie in its payload.
     */
    public Result find(Bytes bytes, long offset, boolean mayWait) {
        pending = bytes;
        pendingOffset = offset;
        List<String> phases = phase.afterMissedBytes(framing);
        if (!phases.equals(triedPhases)) {
            triedPhases = phases;
            chains.clear();
            untriedOffset = offset;
        }
        FrameChain found = extendChains(mayWait);
        if (found == null) {
            found = startChains(mayWait);
        }
        pending = Bytes.EMPTY;
        if (found != null) {
            phase.switchTo(found.first().phase());
            chains.clear();
            untriedOffset = found.first().offset();
            searchedByteCount = 0;
        }
        long kept = chains.isEmpty() ? untriedOffset : chains.get(0).first().offset();
        edges.headSet(kept).clear();
        return new Result((int) (kept - offset), found != null);
    }

    /** Forgets the bytes so far, because those that follow do not continue them. */
    public void restart() {
        chains.clear();
        edges.clear();
    }

    /** Returns an estimate of the memory that it takes. */
    public int heldByteCount() {
        return chains.size() * BYTES_PER_CHAIN + edges.size() * BYTES_PER_EDGE;
    }

    private @Nullable FrameChain extendChains(boolean mayWait) {
        for (Iterator<FrameChain> each = chains.iterator(); each.hasNext(); ) {
            FrameChain chain = each.next();
            FrameChain.State state = mayWork(chain.isAtSegmentStart) ? chain.extend() : FrameChain.State.REFUTED;
            if (state == FrameChain.State.CONFIRMED) {
                return chain;
            } else if (state == FrameChain.State.REFUTED) {
                each.remove();
            } else if (mayWait && chain.isAtSegmentStart) {
                return null;
            }
        }
        return null;
    }

    private @Nullable FrameChain startChains(boolean mayWait) {
        boolean isHeldUp = mayWait && chains.stream().anyMatch(chain -> chain.isAtSegmentStart);
        untriedOffset = Math.max(untriedOffset, pendingOffset);
        for (; !isHeldUp && untriedOffset < pendingOffset + pending.size(); untriedOffset++) {
            boolean isAtSegmentStart = isSegmentEdge(untriedOffset);
            for (String candidate : mayWork(isAtSegmentStart) ? triedPhases : List.<String>of()) {
                FrameChain chain = new FrameChain(this, untriedOffset, candidate, isAtSegmentStart);
                FrameChain.State state = chain.extend();
                if (state == FrameChain.State.CONFIRMED) {
                    return chain;
                } else if (state == FrameChain.State.WAITING) {
                    keep(chain);
                    isHeldUp |= mayWait && isAtSegmentStart;
                }
            }
        }
        return null;
    }

    /** When work runs short, the rest is saved for the starts of segments, which are the likeliest boundaries. */
    private boolean mayWork(boolean isAtSegmentStart) {
        return allowedWork > (isAtSegmentStart ? 0 : MAX_SAVED_WORK / 4);
    }

    /** Beyond the limit, the chain that would have to wait longest is given up. */
    private void keep(FrameChain chain) {
        chains.add(chain);
        if (chains.size() > MAX_CHAINS) {
            chains.remove(Collections.max(chains, Comparator.comparingLong(FrameChain::neededEnd)));
        }
    }

    Bytes bytesFrom(long offset) {
        return pending.from((int) (offset - pendingOffset));
    }

    boolean isSegmentEdge(long offset) {
        return edges.contains(offset);
    }

    /** Offers the bytes in growing parts, so that the work can be counted: a sizer does not say how far it has read. */
    int sizeOf(String inPhase, Bytes bytes) {
        PendingFrame frame = new PendingFrame(framing, inPhase, sender);
        int size = Framing.INCOMPLETE;
        for (int count = WORK_PER_CALL; size == Framing.INCOMPLETE; count *= 2) {
            allowedWork -= count;
            size = frame.size(bytes.first(count));
            if (count >= bytes.size()) {
                return size;
            }
        }
        // The sizer may have given a lower bound.
        return frame.size(bytes);
    }

    boolean isExact(String inPhase, Bytes frame) {
        boolean isExact = framing.isExact(inPhase, sender, frame);
        allowedWork -= WORK_PER_CALL + (isExact ? frame.size() : frame.size() / WRONG_FRAME_DISCOUNT);
        return isExact;
    }

    String phaseAfter(String inPhase, Bytes frame) {
        return framing.phaseAfter(inPhase, sender, frame);
    }

    /**
     * For bytes that start no frame: returns how many of them show that, which is at most twice as many as it takes.
     */
    public int corruptSize(Bytes bytes) {
        PendingFrame frame = new PendingFrame(framing, phase.name(), sender);
        int count = MIN_JUNK_BYTES;
        while (count < bytes.size() && frame.size(bytes.first(count)) != Framing.CORRUPT) {
            count *= 2;
        }
        return Math.min(count, bytes.size());
    }
}

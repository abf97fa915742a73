package dgmtap.analysis;

import dgmtap.bytes.ByteQueue;
import dgmtap.bytes.Bytes;
import dgmtap.protocol.Framing;
import dgmtap.protocol.Protocol;
import dgmtap.stream.Side;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Looks at the first bytes of a connection, in both directions, until a protocol claims it or none can. */
public final class Recogniser {
    /** In mid-stream, the rest of one largest frame may come before one whole largest frame. */
    private static final int MAX_BYTES = 2 * 65_536;
    /** How much of each direction's start is kept to be shown to the protocols. */
    private static final int OPENING_BYTES = 1024;
    /** An opening that a gap cuts shorter than this says nothing. */
    private static final int TELLING_BYTES = 16;

    private final List<Protocol> protocols;
    private final Set<Protocol> possible;
    private final BiConsumer<Protocol, Throwable> failures;
    private final Direction fromInitiator;
    private final Direction fromAcceptor;

    private static final class Direction {
        private final ByteQueue searched = new ByteQueue();
        private Bytes opening = Bytes.EMPTY;
        private boolean isUnbroken;
        private long seenByteCount;

        Direction(boolean isUnbroken) {
            this.isUnbroken = isUnbroken;
        }

        boolean isSearched() {
            return !isUnbroken && opening.size() < TELLING_BYTES;
        }

        boolean hasOpened() {
            return !isUnbroken || opening.size() == OPENING_BYTES;
        }
    }

    /** A protocol that throws is handed to {@code failures}, and not asked again. */
    public Recogniser(List<Protocol> protocols, boolean openingSeen, BiConsumer<Protocol, Throwable> failures) {
        this.protocols = protocols;
        this.possible = new LinkedHashSet<>(openingSeen ? protocols : List.of());
        this.failures = failures;
        this.fromInitiator = new Direction(openingSeen);
        this.fromAcceptor = new Direction(openingSeen);
    }

    /** The protocol that these bytes show it to be, if they do. */
    public @Nullable Protocol add(Side sender, Bytes bytes) {
        Direction direction = sender.pick(fromInitiator, fromAcceptor);
        direction.seenByteCount += bytes.size();
        if (direction.isSearched()) {
            return search(direction.searched, bytes);
        } else if (direction.hasOpened()) {
            return null;
        }
        direction.opening = direction.opening.concat(bytes.first(OPENING_BYTES - direction.opening.size()));
        for (Protocol protocol : List.copyOf(possible)) {
            Framing.Match match = opens(protocol);
            if (match == Framing.Match.YES) {
                return protocol;
            } else if (match == Framing.Match.NO) {
                possible.remove(protocol);
            }
        }
        return null;
    }

    private Framing.Match opens(Protocol protocol) {
        try {
            return protocol.framing().opens(fromInitiator.opening, fromAcceptor.opening);
        } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
            failures.accept(protocol, e);
            return Framing.Match.NO;
        }
    }

    private @Nullable Protocol search(ByteQueue searched, Bytes bytes) {
        searched.add(bytes);
        Bytes seen = searched.view();
        int useless = seen.size();
        for (Protocol protocol : protocols) {
            Framing framing = protocol.framing();
            int start = framing.hasMagic() ? FrameBuffer.firstCandidate(framing, seen, 0, false) : seen.size();
            if (start < seen.size() && framing.resumes(seen.from(start)) == Framing.Match.YES) {
                return protocol;
            }
            useless = Math.min(useless, start);
        }
        searched.skip(useless);
        return null;
    }

    void gap(Side sender) {
        Direction direction = sender.pick(fromInitiator, fromAcceptor);
        direction.isUnbroken = false;
        direction.searched.skip(direction.searched.size());
    }

    public boolean hasGivenUp() {
        boolean bothHaveSpoken = Math.min(fromInitiator.opening.size(), fromAcceptor.opening.size()) >= TELLING_BYTES;
        boolean isDecided =
                possible.isEmpty() || (bothHaveSpoken && (fromInitiator.hasOpened() || fromAcceptor.hasOpened()));
        return (isDecided && !fromInitiator.isSearched() && !fromAcceptor.isSearched())
                || Math.max(fromInitiator.seenByteCount, fromAcceptor.seenByteCount) > MAX_BYTES;
    }
}

package dgmtap.analysis;

import dgmtap.bytes.ByteQueue;
import dgmtap.bytes.Bytes;
import dgmtap.protocol.Framing;
import dgmtap.protocol.Protocol;
import dgmtap.stream.Side;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Looks at the first bytes of a connection, in both directions, until a protocol claims it or none can. */
final class Recogniser {
    /** In mid-stream, the rest of one largest frame may come before one whole largest frame. */
    private static final int MAX_BYTES = 2 * 65_536;

    private final List<Protocol> protocols;
    private final Direction fromInitiator;
    private final Direction fromAcceptor;

    private static final class Direction {
        private final ByteQueue bytes = new ByteQueue();
        private boolean fromStart;
        private long seenByteCount;
        private boolean hopeless;

        Direction(boolean fromStart) {
            this.fromStart = fromStart;
        }
    }

    Recogniser(List<Protocol> protocols, boolean openingSeen) {
        this.protocols = protocols;
        this.fromInitiator = new Direction(openingSeen);
        this.fromAcceptor = new Direction(openingSeen);
    }

    /** The protocol that these bytes show it to be, if they do. */
    @Nullable
    Protocol add(Side sender, Bytes bytes) {
        Direction direction = sender.pick(fromInitiator, fromAcceptor);
        direction.seenByteCount += bytes.size();
        if (direction.hopeless) {
            return null;
        }
        direction.bytes.add(bytes);
        Bytes seen = direction.bytes.view();
        int useless = seen.size();
        for (Protocol protocol : protocols) {
            Framing framing = protocol.framing();
            int start = direction.fromStart ? 0 : FrameBuffer.firstCandidate(framing, seen, 0, false);
            Framing.Match match = direction.fromStart ? framing.opens(seen) : framing.resumes(seen.from(start));
            if (match == Framing.Match.YES) {
                return protocol;
            } else if (match == Framing.Match.NEEDS_MORE) {
                useless = Math.min(useless, start);
            }
        }
        direction.hopeless = direction.fromStart && useless > 0;
        direction.bytes.skip(useless);
        return null;
    }

    void gap(Side sender) {
        Direction direction = sender.pick(fromInitiator, fromAcceptor);
        direction.fromStart = false;
        direction.bytes.skip(direction.bytes.size());
    }

    boolean hasGivenUp() {
        return (fromInitiator.hopeless && fromAcceptor.hopeless)
                || Math.max(fromInitiator.seenByteCount, fromAcceptor.seenByteCount) > MAX_BYTES;
    }
}

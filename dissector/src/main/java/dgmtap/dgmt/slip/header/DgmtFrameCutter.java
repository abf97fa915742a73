package dgmtap.dgmt.slip.header;

import static java.util.Objects.requireNonNull;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.ClientMessage;
import dgmtap.dgmt.wire.DgmtFraming;
import dgmtap.dgmt.wire.MessageType;
import dgmtap.dgmt.wire.Payload;
import dgmtap.dgmt.wire.PeerMessage;
import dgmtap.dgmt.wire.Revision;
import dgmtap.framing.FrameCutter;
import dgmtap.protocol.Framing;
import dgmtap.stream.Side;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Cuts one sender's stream into frames. A frame whose header and fields agree is passed on at once. Any other waits
 * until the sender pauses, and is then settled with the bytes that follow it in view, so that the result does not
 * depend on how they were divided into segments.
 */
public final class DgmtFrameCutter implements FrameCutter {
    /** A wrong header can be longer than the proper one. */
    public static final int MAX_FRAME_BYTES = Channel.MAX_FRAME_BYTES + 32;

    /** With this much buffered, no later byte can change where the first frame ends. */
    private static final int MAX_WAITING_BYTES = 2 * Channel.MAX_FRAME_BYTES;
    /** A search is charged the bytes that it may read. Each byte that is passed on earns some credit back. */
    private static final int MAX_SEARCH_CREDIT = 256 << 10;

    private static final int CREDIT_PER_BYTE = 16;
    private static final int MAX_TRUSTED_SIZE = 1024;
    private static final List<Revision> ALL = List.of(Revision.values());
    private static final List<Revision> CURRENT =
            ALL.stream().filter(Revision::isCurrent).toList();
    private static final List<Revision> LEGACY =
            ALL.stream().filter(Revision::isLegacy).toList();

    private final Side sender;
    /** The sizes of the ROUNDs that were right. Further ones of these sizes, most of all traffic, are not read here. */
    private final BitSet trustedRoundSizes = new BitSet(0);

    private int roundCode = -1;
    private List<Revision> revisions = ALL;
    /** The header of the last frame, if it was wrong. */
    private @Nullable Header usual;

    private boolean isFirstFrame = true;
    private boolean isInDoubt;
    private int searchCredit = MAX_SEARCH_CREDIT;

    public DgmtFrameCutter(Side sender) {
        this.sender = sender;
    }

    @Override
    public int cut(Bytes pending, Flow flow) {
        int declared = DgmtFraming.INSTANCE.frameSize(pending);
        boolean isWhole = declared > 0 && declared <= pending.size();
        int size;
        if (isWhole && usual == null && !isInDoubt && isEvidentlyRight(pending, declared)) {
            size = declared;
        } else if (flow == Flow.RUNNING && pending.size() < MAX_WAITING_BYTES) {
            isInDoubt = isWhole;
            return Framing.INCOMPLETE;
        } else {
            size = settle(pending, declared, flow == Flow.ENDED);
        }
        isInDoubt = false;
        if (size > 0) {
            isFirstFrame = false;
            searchCredit = Math.min(MAX_SEARCH_CREDIT, searchCredit + CREDIT_PER_BYTE * size);
        }
        return size;
    }

    @Override
    public int junkSize(Bytes pending) {
        Bytes proper = Channel.SERVER.magic();
        Bytes magic = usual == null || usual.layout().magic().isEmpty()
                ? proper
                : usual.layout().magic();
        int size = 1;
        while (!mayBeginWith(pending.from(size), proper) && !mayBeginWith(pending.from(size), magic)) {
            size++;
        }
        return size;
    }

    @Override
    public boolean distrustsSizes() {
        return usual != null;
    }

    /** Whether the message fills the frame, or leaves only bytes that cannot be the start of the next frame. */
    private boolean isEvidentlyRight(Bytes pending, int size) {
        Channel channel = requireNonNull(Channel.of(pending));
        int typeOffset = channel.headerByteCount();
        if (trustedRoundSizes.get(size) && pending.u8(typeOffset) == roundCode) {
            return true;
        }
        Bytes bytes = pending.slice(typeOffset, size);
        Payload payload = read(bytes, channel);
        if (payload == null) {
            return false;
        } else if (payload.size() < bytes.size()) {
            return (payload.revision().isCurrent() || revisions.equals(LEGACY))
                    && !mayBeginWith(bytes.from(payload.size()), Channel.SERVER.magic());
        } else if (isFirstFrame && payload.isOpenEnded()) {
            // It would fit just as well if its size were too small.
            return false;
        } else if (payload.message() instanceof PeerMessage.HelloFromPeer && sender == Side.INITIATOR) {
            // A CONNECTION_REQUEST whose size leaves out the header looks the same so far.
            return false;
        } else if (payload.message() instanceof PeerMessage.Round && size <= MAX_TRUSTED_SIZE) {
            trustedRoundSizes.set(size);
            roundCode = MessageType.ROUND.code(payload.revision());
        }
        learnRevisions(bytes, channel);
        return true;
    }

    private int settle(Bytes pending, int declared, boolean hasEnded) {
        boolean isWhole = declared > 0 && declared <= pending.size();
        boolean endsAsDeclared = isWhole
                && (isBoundary(pending.from(declared), Channel.SERVER.magic())
                        || (Channel.SERVER.magic().startsWith(pending.from(declared)) && fits(pending, declared)));
        long expected = usual == null ? -1 : sizeUnder(usual, pending);
        if (usual != null && expected > 0) {
            HeaderLayout layout = usual.layout();
            if (expected <= pending.size() && isBoundary(pending.from((int) expected), layout.magic())) {
                boolean isAmbiguous = endsAsDeclared && declared != expected && fits(pending, declared);
                if (!isAmbiguous) {
                    return (int) expected;
                }
            } else if (expected > pending.size() && !hasEnded && !(endsAsDeclared && fits(pending, declared))) {
                return Framing.INCOMPLETE;
            }
        }
        if (!endsAsDeclared || swallowsFrame(pending, declared)) {
            BoundarySearch.Result found = search(pending, hasEnded);
            if (found != null) {
                usual = found.header();
                learnRevisions(
                        pending.slice(usual.layout().byteCount(), found.size()),
                        usual.layout().channel());
                return found.size();
            }
        }
        if (isWhole) {
            Channel channel = requireNonNull(Channel.of(pending));
            usual = null;
            learnRevisions(pending.slice(channel.headerByteCount(), declared), channel);
            return declared;
        }
        return declared == Framing.CORRUPT && expected <= pending.size() ? Framing.CORRUPT : Framing.INCOMPLETE;
    }

    /** Returns the size of the frame if it has this header, which may exceed the bytes given; or -1 if it has not. */
    private static long sizeUnder(Header header, Bytes pending) {
        HeaderLayout layout = header.layout();
        if (!mayBeginWith(pending, layout.magic()) || layout.sizeWidth() == 0) {
            return -1;
        } else if (pending.size() < layout.byteCount()) {
            return layout.byteCount();
        }
        long size = header.sizeForm().size(layout.declaredSize(pending), layout);
        boolean isPossible = size >= layout.byteCount()
                && size <= Channel.MAX_FRAME_BYTES
                && SizeForm.of(layout.declaredSize(pending), (int) size, layout) == header.sizeForm();
        return isPossible ? size : -1;
    }

    private BoundarySearch.@Nullable Result search(Bytes pending, boolean hasEnded) {
        if (searchCredit <= 0) {
            return null;
        }
        searchCredit -= Math.min(pending.size(), Channel.MAX_FRAME_BYTES);
        return new BoundarySearch(pending, revisions, !revisions.equals(ALL), isFirstFrame, hasEnded)
                .run(usual == null ? null : usual.layout());
    }

    /** Whether a frame with a proper header has exactly one message in this many bytes. */
    private boolean fits(Bytes pending, int size) {
        return messageEnd(pending, size) == size;
    }

    private boolean swallowsFrame(Bytes pending, int size) {
        int typeOffset = requireNonNull(Channel.of(pending)).headerByteCount();
        int end = Math.max(typeOffset, messageEnd(pending, size));
        return end < size && Channel.of(pending.from(end)) != null;
    }

    /** Returns where the message of a frame with a proper header ends, or -1 if it does not decode. */
    private int messageEnd(Bytes pending, int size) {
        Channel channel = requireNonNull(Channel.of(pending));
        Payload payload = read(pending.slice(channel.headerByteCount(), size), channel);
        return payload == null ? -1 : channel.headerByteCount() + payload.size();
    }

    /** Reads the bytes under the revision that accounts for most of them. */
    private @Nullable Payload read(Bytes bytes, Channel channel) {
        Payload best = null;
        for (Revision revision : revisions) {
            Payload payload = Payload.read(bytes, channel, revision);
            if (payload != null && payload.size() == bytes.size()) {
                return payload;
            }
            best = best == null ? payload : best;
        }
        return best;
    }

    private void learnRevisions(Bytes bytes, Channel channel) {
        if (revisions.size() < ALL.size()) {
            return;
        }
        Payload payload = read(bytes, channel);
        List<Revision> possible = payload != null && payload.message() instanceof ClientMessage.HelloFromClient hello
                ? Revision.announcedAs(hello.version()).stream().toList()
                : Stream.of(Revision.values())
                        .filter(revision -> {
                            Payload reading = Payload.read(bytes, channel, revision);
                            return reading != null && reading.size() == bytes.size();
                        })
                        .toList();
        if (!possible.isEmpty()) {
            revisions = CURRENT.containsAll(possible) ? CURRENT : LEGACY.containsAll(possible) ? LEGACY : ALL;
        }
    }

    /** Whether nothing follows, or a whole magic does. */
    private static boolean isBoundary(Bytes next, Bytes magic) {
        return next.isEmpty() || next.startsWith(magic);
    }

    private static boolean mayBeginWith(Bytes bytes, Bytes magic) {
        return magic.startsWith(bytes.first(magic.size()));
    }
}

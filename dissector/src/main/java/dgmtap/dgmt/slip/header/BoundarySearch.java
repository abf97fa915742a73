package dgmtap.dgmt.slip.header;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.DgmtFraming;
import dgmtap.dgmt.wire.KeepAlive;
import dgmtap.dgmt.wire.Payload;
import dgmtap.dgmt.wire.PeerMessage;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage;
import dgmtap.protocol.Framing;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * One search for the true end of a frame whose header cannot be right. The evidence is where the message's own fields
 * end, and what follows there. A correct frame that has only partly arrived must never pass for a wrong one.
 *
 * @param pending the bytes from the start of the frame on
 * @param revisions those that the sender may be using, newest first
 * @param isRevisionKnown whether the sender's earlier frames have shown which they are
 * @param isFirstFrame whether the sender has sent no frame before
 * @param hasEnded whether no more bytes will come
 */
record BoundarySearch(
        Bytes pending, List<Revision> revisions, boolean isRevisionKnown, boolean isFirstFrame, boolean hasEnded) {
    /** A first frame is never so long that the byte-reversed size of a shorter one could be its true size. */
    private static final int MAX_GUESSED_BYTES = 0xFF;
    /** The payload of a hello, which is the shortest first message. */
    private static final int MIN_OPENING_BYTES = 5;

    /** A frame, and the header that it was found to have. */
    record Result(Header header, int size) {}

    /** {@code usual} is the layout of the sender's last wrong header, if the last one was wrong. */
    @Nullable
    Result run(@Nullable HeaderLayout usual) {
        boolean isCorrupt = DgmtFraming.INSTANCE.frameSize(pending) == Framing.CORRUPT;
        List<HeaderLayout> layouts = HeaderLayout.candidates(pending);
        List<Result> results = new ArrayList<>();
        for (HeaderLayout layout : layouts) {
            // Almost any bytes pass for a frame without a magic, so that is believed only from the start.
            boolean isPossible = layout.magic().isEmpty()
                    ? isFirstFrame
                    : layout.isProper() || isCorrupt || (isFirstFrame && layout.sizeWidth() > 0);
            if (isPossible || layout.equals(usual)) {
                addByFields(layout, results);
            }
        }
        if (!results.isEmpty()) {
            return Collections.max(results, Comparator.comparingInt(this::evidence));
        }
        for (HeaderLayout layout : layouts) {
            Result result = isFirstFrame && layout.sizeWidth() == 2 ? bySizeAlone(layout) : null;
            if (result != null) {
                return result;
            }
        }
        return null;
    }

    /** Scores a result. What counts most is that the next frame, or nothing, follows it. */
    private int evidence(Result result) {
        Bytes magic = result.header.layout().magic();
        Bytes next = pending.from(result.size);
        boolean isAtBoundary = next.isEmpty() || (!magic.isEmpty() && next.startsWith(magic));
        SizeForm form = result.header.sizeForm();
        return (isAtBoundary ? 2 : 0) + (form == SizeForm.CORRECT || form == SizeForm.FOR_PROPER_HEADER ? 1 : 0);
    }

    /** Adds each end at which the payload is exactly one message. */
    private void addByFields(HeaderLayout layout, List<Result> results) {
        Bytes rest = pending.from(layout.byteCount()).first(maxPayloadSize(layout));
        SortedSet<Integer> tableSizes = tableSizes(layout);
        for (Revision revision : revisions) {
            Payload natural = Payload.read(rest, layout.channel(), revision);
            if (natural != null && !natural.isOpenEnded() && isConvincing(layout, natural)) {
                results.add(result(layout, layout.byteCount() + natural.size()));
            }
            for (int size : tableSizes) {
                Payload payload = Payload.read(rest.first(size - layout.byteCount()), layout.channel(), revision);
                if (payload != null && layout.byteCount() + payload.size() == size && isConvincing(layout, payload)) {
                    results.add(result(layout, size));
                }
            }
        }
    }

    /** Looks for an end that the header alone bears out, for a first frame whose fields are wrong as well. */
    private @Nullable Result bySizeAlone(HeaderLayout layout) {
        for (int size : tableSizes(layout)) {
            Result result = result(layout, size);
            SizeForm form = result.header.sizeForm();
            boolean isClear = layout.isProper()
                    ? form == SizeForm.WITHOUT_HEADER || form.isDistinctive()
                    : form == SizeForm.CORRECT && !layout.magic().isEmpty();
            if (isClear
                    && size > layout.byteCount()
                    && size <= MAX_GUESSED_BYTES
                    && (size == pending.size() || pending.from(size).startsWith(layout.magic()))) {
                return result;
            }
        }
        return null;
    }

    /** Returns the sizes that the size field stands for under each form, as far as that many bytes are there. */
    private SortedSet<Integer> tableSizes(HeaderLayout layout) {
        SortedSet<Integer> sizes = new TreeSet<>();
        int limit = Math.min(pending.size(), layout.byteCount() + maxPayloadSize(layout));
        for (SizeForm form : SizeForm.values()) {
            long size = layout.sizeWidth() == 0 ? -1 : form.size(layout.declaredSize(pending), layout);
            if (size >= layout.byteCount() && size <= limit) {
                sizes.add((int) size);
            }
        }
        return sizes;
    }

    private boolean isConvincing(HeaderLayout layout, Payload payload) {
        int size = layout.byteCount() + payload.size();
        SizeForm form = result(layout, size).header.sizeForm();
        Bytes next = pending.from(size);
        boolean isFollowed = next.startsWith(layout.magic()) || Channel.of(next) != null;
        boolean isLast = layout.magic().startsWith(next);
        boolean needsBoundary = payload.message() instanceof KeepAlive || payload.isOpenEnded();
        if (size == 0 || (needsBoundary && !isFollowed && !isLast)) {
            return false;
        } else if (!layout.isProper()) {
            return isConvincingLayout(layout, form, payload) && (layout.sizeWidth() > 0 || isFollowed || isLast);
        } else if (form == SizeForm.CORRECT) {
            return false;
        } else if (isFollowed) {
            // A text that runs to the end of its frame may mention the magic.
            return !payload.isOpenEnded() || DgmtFraming.INSTANCE.opens(next, Bytes.EMPTY) == Framing.Match.YES;
        } else if (layout.declaredSize(pending) < size) {
            return isLast || form != SizeForm.UNEXPLAINED;
        }
        return next.isEmpty() && isWholeThoughShorter(payload, form);
    }

    /** Bytes that could also be the start of a correct frame need an exact size, and more than a few bytes that fit. */
    private boolean isConvincingLayout(HeaderLayout layout, SizeForm form, Payload payload) {
        boolean isSizeRight = form == SizeForm.CORRECT || form == SizeForm.FOR_PROPER_HEADER;
        if (DgmtFraming.INSTANCE.frameSize(pending) != Framing.CORRUPT) {
            return isSizeRight && payload.size() >= MIN_OPENING_BYTES;
        } else if (layout.magic().isEmpty()) {
            return (isSizeRight || form == SizeForm.WITHOUT_HEADER) && payload.size() > 0;
        }
        return form != SizeForm.UNEXPLAINED;
    }

    /**
     * Whether a message that ends before its size says, with nothing behind it, cannot be the start of a longer one.
     */
    private boolean isWholeThoughShorter(Payload payload, SizeForm form) {
        if (payload.message() instanceof KeepAlive) {
            return false;
        } else if (form.isDistinctive()) {
            return true;
        }
        // One revision's message can be the start of another's, and LOAD_GAME may go on with 2 or more bytes.
        boolean mayGoOn =
                !(isRevisionKnown || (isFirstFrame && payload.revision().isCurrent()))
                        || payload.isOpenEnded()
                        || (payload.message() instanceof ServerMessage.LoadGame && form != SizeForm.ONE_LONG);
        // A second signature after the first is a different fault, which one of the authors' programs has.
        return !mayGoOn
                && (form != SizeForm.UNEXPLAINED || (hasEnded && !(payload.message() instanceof PeerMessage.Signed)));
    }

    private Result result(HeaderLayout layout, int size) {
        return new Result(Header.of(pending.first(size), layout), size);
    }

    private static int maxPayloadSize(HeaderLayout layout) {
        return Channel.MAX_FRAME_BYTES - layout.channel().headerByteCount();
    }
}

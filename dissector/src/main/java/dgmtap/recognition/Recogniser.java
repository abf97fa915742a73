package dgmtap.recognition;

import static java.util.Objects.requireNonNull;

import dgmtap.bytes.ByteQueue;
import dgmtap.bytes.Bytes;
import dgmtap.protocol.Framing;
import dgmtap.protocol.Protocol;
import dgmtap.protocol.Transport;
import dgmtap.stream.Side;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Detects the protocol of one connection. If the start of a direction was captured, it is offered to
 * {@link Framing#opens}. Otherwise the direction is searched for a frame with a magic number. It is not thread-safe.
 */
public final class Recogniser {
    /** Where to give up. Joining in mid-stream, it can take two frames of the largest size to see a whole one. */
    private static final int MAX_BYTES = 2 * 65_536;
    /** How many bytes from the start of each direction are offered to the protocols. */
    private static final int OPENING_BYTES = 1024;
    /** An opening shorter than this is too short to rule a protocol out. */
    private static final int MIN_OPENING_BYTES = 16;

    /** How far into a connection a first message with a wrong header may end. */
    private static final int MAX_NEAR_MISS_BYTES = 64;

    private final List<Protocol> protocols;
    private final Set<Protocol> possible;
    private final BiConsumer<Protocol, Throwable> failures;
    private final Direction fromInitiator;
    private final Direction fromAcceptor;
    private @Nullable Protocol fallback;

    private static final class Direction {
        private final ByteQueue searched = new ByteQueue();
        private Bytes opening = Bytes.EMPTY;
        private boolean isGapless;
        private long seenByteCount;

        Direction(boolean isGapless) {
            this.isGapless = isGapless;
        }

        /** Whether too little of the opening was captured, so that a magic number must be searched for. */
        boolean needsSearch() {
            return !isGapless && opening.size() < MIN_OPENING_BYTES;
        }

        /** Whether no more bytes will be added to the opening. */
        boolean isOpeningComplete() {
            return !isGapless || opening.size() == OPENING_BYTES;
        }
    }

    /**
     * Starts on a new connection.
     *
     * @param openingSeen whether the connection is seen from its first byte
     * @param failures receives a protocol whose {@code opens} throws; that protocol is not tried again
     */
    public Recogniser(List<Protocol> protocols, boolean openingSeen, BiConsumer<Protocol, Throwable> failures) {
        this.protocols = protocols;
        this.possible = new LinkedHashSet<>(openingSeen ? protocols : List.of());
        possible.removeIf(protocol -> !protocol.transports().contains(Transport.TCP));
        this.failures = failures;
        this.fromInitiator = new Direction(openingSeen);
        this.fromAcceptor = new Direction(openingSeen);
    }

    /** Sets the protocol to return when the first bytes suit no other, or null for none. Returns this recogniser. */
    public Recogniser orElse(@Nullable Protocol protocol) {
        fallback = protocol;
        return this;
    }

    /** Takes the next bytes of one direction, and returns the protocol once it is recognised, or else null. */
    public @Nullable Protocol add(Side sender, Bytes bytes) {
        Direction direction = sender.pick(fromInitiator, fromAcceptor);
        direction.seenByteCount += bytes.size();
        if (direction.needsSearch()) {
            return search(direction.searched, bytes);
        } else if (direction.isOpeningComplete()) {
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
        return fallback == null || possible.stream().anyMatch(this::mayYetOpen) ? null : fallback;
    }

    /**
     * Whether the fallback should wait for a protocol that has not decided. That is so while one side alone has sent,
     * and its bytes are the start of that protocol's magic number, or whole frames that do not suit the fallback.
     */
    private boolean mayYetOpen(Protocol protocol) {
        if (protocol.equals(fallback) || !(fromInitiator.opening.isEmpty() || fromAcceptor.opening.isEmpty())) {
            return false;
        }
        Bytes opening = fromInitiator.opening.concat(fromAcceptor.opening);
        Framing framing = protocol.framing();
        return framing.hasMagic()
                ? framing.frameSize(opening) != Framing.CORRUPT
                : framing.resumes(opening) == Framing.Match.YES
                        && requireNonNull(fallback).framing().resumes(opening) != Framing.Match.YES;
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
        int skippable = seen.size();
        for (Protocol protocol : protocols) {
            Framing framing = protocol.framing();
            int start =
                    framing.hasMagic() ? RecoveringFrameSplitter.firstCandidate(framing, seen, 0, false) : seen.size();
            if (start < seen.size() && framing.resumes(seen.from(start)) == Framing.Match.YES) {
                return protocol;
            }
            skippable = Math.min(skippable, start);
        }
        searched.skip(skippable);
        return null;
    }

    /**
     * Returns the initiator's first bytes, in which a near miss of a protocol may show. They are empty if they were not
     * captured, or if a first message would have ended before the {@code newByteCount} bytes that were added last.
     */
    Bytes shortOpening(int newByteCount) {
        boolean isEarly = fromInitiator.seenByteCount - newByteCount < MAX_NEAR_MISS_BYTES;
        return isEarly ? fromInitiator.opening : Bytes.EMPTY;
    }

    void gap(Side sender) {
        Direction direction = sender.pick(fromInitiator, fromAcceptor);
        direction.isGapless = false;
        direction.searched.skip(direction.searched.size());
    }

    /** Whether further bytes are pointless, because no protocol can match any more or too many have been examined. */
    public boolean hasGivenUp() {
        boolean bothHaveSent = Math.min(fromInitiator.opening.size(), fromAcceptor.opening.size()) >= MIN_OPENING_BYTES;
        boolean isDecided = possible.isEmpty()
                || (bothHaveSent && (fromInitiator.isOpeningComplete() || fromAcceptor.isOpeningComplete()));
        return (isDecided && !fromInitiator.needsSearch() && !fromAcceptor.needsSearch())
                || Math.max(fromInitiator.seenByteCount, fromAcceptor.seenByteCount) > MAX_BYTES;
    }
}

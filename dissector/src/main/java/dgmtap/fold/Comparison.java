package dgmtap.fold;

import dgmtap.bytes.Bytes;
import dgmtap.finding.Finding;
import dgmtap.stream.Moment;
import dgmtap.stream.Side;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tests whether one connection is a copy of another. Until that is confirmed, every byte must be equal and must come in
 * time. Afterwards the copy may lag, and a relay may change a few bytes, which is reported.
 */
final class Comparison {
    /** How long a NAT or a relay may take to pass bytes on. */
    static final Duration MAX_LAG = Duration.ofSeconds(2);
    /** How far the packets of different interfaces may be out of order. */
    static final Duration MAX_DISORDER = Duration.ofMillis(20);

    /** More than a greeting, which all clients of a protocol have in common. */
    private static final int CONFIRMING_CLIENT_BYTES = 64;
    /** More than a header, which all answers have in common. */
    private static final int CONFIRMING_SERVER_BYTES = 32;
    /** Each changed byte uses up one of these, and every four equal bytes earn one back. */
    private static final int MAX_CHANGED_BYTES = 32;

    final WatchedConnection original;
    final WatchedConnection copy;
    /** Whether the two have the same sequence numbers. If not, only a relay can be between them. */
    final boolean isNat;

    private final Consumer<Finding> findings;
    /** Without handshakes the sides are guesses, which may differ. */
    private final boolean swapsSides;

    private final DirectionComparison fromInitiator = new DirectionComparison();
    private final DirectionComparison fromAcceptor = new DirectionComparison();
    private boolean isConfirmed;
    private boolean hasDiverged;
    private int changeAllowance = MAX_CHANGED_BYTES;

    Comparison(WatchedConnection original, WatchedConnection copy, boolean isNat, Consumer<Finding> findings) {
        this.original = original;
        this.copy = copy;
        this.isNat = isNat;
        this.findings = findings;
        this.swapsSides = !(original.connection.openingSeen() && copy.connection.openingSeen())
                && original.first().sender() != copy.first().sender();
    }

    /** Takes a chunk of the original. Returns it as its sender sent it, which differs if a relay has changed it. */
    Chunk addOfOriginal(Chunk chunk) {
        return add(chunk.sender(), chunk, false);
    }

    void addOfCopy(Chunk chunk) {
        add(swapsSides ? chunk.sender().other() : chunk.sender(), chunk, true);
    }

    private Chunk add(Side sender, Chunk chunk, boolean isOfCopy) {
        Chunk asSent = hasDiverged
                ? null
                : sender.pick(fromInitiator, fromAcceptor)
                        .add(
                                chunk,
                                isOfCopy,
                                (earlier, later, byteCount, isCopyEarlier) -> isConfirmed
                                        ? acceptsChanges(earlier, later, byteCount)
                                        : later.bytes()
                                                        .startsWith(
                                                                earlier.bytes().first(byteCount))
                                                && isInTime(sender, earlier, later, isCopyEarlier));
        hasDiverged = asSent == null;
        return asSent == null ? chunk : asSent;
    }

    /** Bytes that travel with the original's first ones pass it before the copy. The answers pass the copy first. */
    private boolean isInTime(Side sender, Chunk earlier, Chunk later, boolean isCopyEarlier) {
        boolean isExpectedOrder = isCopyEarlier != (sender == original.first().sender());
        return !later.moment().isLaterThan(earlier.moment(), isNat || isExpectedOrder ? MAX_LAG : MAX_DISORDER);
    }

    private boolean acceptsChanges(Chunk earlier, Chunk later, int byteCount) {
        Bytes sent = earlier.bytes().first(byteCount);
        int changedCount = 0;
        if (!later.bytes().startsWith(sent)) {
            for (int i = 0; i < byteCount; i++) {
                changedCount += sent.u8(i) == later.bytes().u8(i) ? 0 : 1;
            }
        }
        changeAllowance = Math.min(MAX_CHANGED_BYTES, changeAllowance + (byteCount - changedCount) / 4 - changedCount);
        if (changedCount > 0 && changeAllowance >= 0) {
            findings.accept(FoldFindings.changed(earlier, later, byteCount, changedCount));
        }
        return changeAllowance >= 0;
    }

    boolean hasMatchedAnything() {
        return fromInitiator.matchedByteCount() + fromAcceptor.matchedByteCount() > 0;
    }

    /** Whether the bytes so far show that this is a copy. */
    boolean hasEnoughEvidence() {
        boolean isWholeMatch = haveBothEnded() && onlyInCopy().isEmpty() && (isNat || !isAnyUnmatched());
        boolean isPastGreeting = fromInitiator.matchedByteCount() >= CONFIRMING_CLIENT_BYTES
                && (isNat || fromAcceptor.matchedByteCount() >= CONFIRMING_SERVER_BYTES);
        return !hasDiverged
                && (isNat || hasMatchedAnything())
                && !mayBeBroadcast()
                && (isWholeMatch || isPastGreeting || isLongMatch());
    }

    /** Whether all that has matched could be one host sending the same to two receivers. */
    private boolean mayBeBroadcast() {
        Bytes sender = original.connection.endpoint(original.first().sender()).address();
        return !isNat
                && Math.min(fromInitiator.matchedByteCount(), fromAcceptor.matchedByteCount()) == 0
                && sender.equals(copy.connection.endpoint(copy.first().sender()).address());
    }

    /** Whether so much has matched that the copy should not be held any longer, however little the client has said. */
    private boolean isLongMatch() {
        return copy.heldWeight() > WatchedConnection.MAX_HELD_WEIGHT / 2 && !isAnyUnmatched();
    }

    void confirm() {
        isConfirmed = true;
    }

    boolean isConfirmed() {
        return isConfirmed;
    }

    boolean hasDiverged() {
        return hasDiverged;
    }

    boolean haveBothEnded() {
        return original.end() != null && copy.end() != null;
    }

    /** Whether one of the two has done something that the other should have repeated by {@code now}. */
    boolean isOverdue(Moment now) {
        // A sender that goes on without any answer is taken to be sending the same to two receivers.
        return (mayBeBroadcast() && copy.latest().isLaterThan(copy.first().moment(), MAX_LAG) && !isAnyUnmatched())
                || Stream.of(fromInitiator.unmatchedSince(), fromAcceptor.unmatchedSince(), original.end(), copy.end())
                        .anyMatch(since -> isOverdue(since, now));
    }

    private static boolean isOverdue(@Nullable Moment since, Moment now) {
        return since != null && now.isLaterThan(since, MAX_LAG);
    }

    private boolean isAnyUnmatched() {
        return fromInitiator.unmatchedSince() != null || fromAcceptor.unmatchedSince() != null;
    }

    /** Returns what the copy has carried and the original has not, in the order of its packets. */
    List<Chunk> onlyInCopy() {
        List<Chunk> requests = fromInitiator.onlyInCopy();
        List<Chunk> answers = fromAcceptor.onlyInCopy();
        boolean areRequestsFirst = requests.isEmpty()
                || answers.isEmpty()
                || requests.get(0).moment().position() < answers.get(0).moment().position();
        return Stream.concat(
                        (areRequestsFirst ? requests : answers).stream(),
                        (areRequestsFirst ? answers : requests).stream())
                .toList();
    }

    long weight() {
        return fromInitiator.weight() + fromAcceptor.weight();
    }
}

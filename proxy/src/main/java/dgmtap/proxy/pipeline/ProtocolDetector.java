package dgmtap.proxy.pipeline;

import dgmtap.bytes.Bytes;
import dgmtap.protocol.Framing;
import dgmtap.protocol.Protocol;
import dgmtap.recognition.Recogniser;
import dgmtap.stream.Side;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Keeps the first bytes of a connection until they show its protocol, so that its rewriter can read them too. */
final class ProtocolDetector {
    /** A protocol with a magic number is recognised within this many bytes of one side. */
    static final int MAX_MAGIC_BYTES = 16;

    private static final int BOOKKEEPING_BYTES = 100;

    private final List<Protocol> protocols;
    private final Recogniser recogniser;
    private final MemoryBudget.Account account;
    private final List<Chunk> chunks = new ArrayList<>(0);
    private final Map<Side, Bytes> firstBytes = new EnumMap<>(Side.class);
    private boolean isDiscarded;

    record Chunk(Side sender, Bytes bytes) {}

    ProtocolDetector(List<Protocol> protocols, @Nullable Protocol fallback, MemoryBudget budget) {
        this.protocols = protocols;
        // The analysis reports a protocol that throws.
        this.recogniser = new Recogniser(protocols, true, (protocol, bug) -> {}).orElse(fallback);
        this.account = budget.newAccount(MemoryBudget.Eviction.STOPS_REWRITING, this::discard);
    }

    /** Returns the protocol, if these bytes show it. */
    @Nullable
    Protocol add(Side sender, Bytes bytes) {
        if (isDiscarded) {
            return null;
        }
        chunks.add(new Chunk(sender, bytes));
        account.set(account.byteCount() + bytes.size() + BOOKKEEPING_BYTES);
        Bytes earlier = firstBytes.getOrDefault(sender, Bytes.EMPTY);
        firstBytes.put(sender, earlier.concat(bytes.first(MAX_MAGIC_BYTES - earlier.size())));
        return recogniser.add(sender, bytes);
    }

    /** Whether all that this side has sent may be the start of a protocol's magic number and header. */
    boolean mayBeMagic(Side sender) {
        Bytes start = firstBytes.getOrDefault(sender, Bytes.EMPTY);
        return !hasGivenUp()
                && start.size() < MAX_MAGIC_BYTES
                && protocols.stream()
                        .map(Protocol::framing)
                        .anyMatch(framing -> framing.hasMagic() && framing.frameSize(start) != Framing.CORRUPT);
    }

    /** All that was added, in order. */
    List<Chunk> chunks() {
        return List.copyOf(chunks);
    }

    boolean hasGivenUp() {
        return isDiscarded || recogniser.hasGivenUp();
    }

    /** Frees the bytes, and gives up. */
    void discard() {
        isDiscarded = true;
        chunks.clear();
        account.set(0);
    }
}

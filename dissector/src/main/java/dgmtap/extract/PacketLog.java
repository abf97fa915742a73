package dgmtap.extract;

import dgmtap.analysis.AnalysisListener;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Message;
import dgmtap.stream.Moment;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Records in a file which connection each packet belongs to, so that memory need only hold one bit a packet.
 *
 * <pre>
 * entry: is fragment(1) packet(8) owner(8)
 * </pre>
 *
 * The owner is a connection, or for an IP fragment the packet that completed it. A packet is the index of its file in
 * the upper half, and its number in the lower.
 */
final class PacketLog implements AnalysisListener, Closeable {
    private final Path file;
    private final DataOutputStream out;
    private final Map<@Nullable String, Integer> fileIndexes = new HashMap<>();
    private long entryCount;
    private boolean hasFragments;

    /** Some packets of the files that were read. */
    final class Selection {
        private final Map<Long, BitSet> byFile = new HashMap<>();

        boolean contains(@Nullable String fileName, long packet) {
            return contains(idOf(fileName, packet));
        }

        private boolean contains(long id) {
            return bitsOf(id).get((int) id);
        }

        private BitSet bitsOf(long id) {
            return byFile.computeIfAbsent(id >>> 32, any -> new BitSet());
        }
    }

    PacketLog(Path file) throws IOException {
        this.file = file;
        this.out = new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file)));
    }

    @Override
    public void segment(Moment packet, long connection) {
        append(false, packet, connection);
    }

    @Override
    public void fragment(Moment packet, Moment last) {
        hasFragments = true;
        append(true, packet, idOf(last.file(), last.packet()));
    }

    @Override
    public void message(Message message) {
        if (message.frame().isDatagram()) {
            append(false, message.frame().moment(), message.frame().connection().number());
        }
    }

    @Override
    public void event(String protocol, FrameEvent event) {
        // A datagram that the capture cut short is a gap, and yields no message.
        if (event.kind() == FrameEvent.Kind.GAP
                && (event.isDatagram() || event.connection().number() < 0)) {
            append(false, event.moment(), event.connection().number());
        }
    }

    private void append(boolean isFragment, Moment packet, long owner) {
        try {
            out.writeBoolean(isFragment);
            out.writeLong(idOf(packet.file(), packet.packet()));
            out.writeLong(owner);
            entryCount++;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private long idOf(@Nullable String fileName, long packet) {
        long index = fileIndexes.computeIfAbsent(fileName, any -> fileIndexes.size());
        return index << 32 | Math.toIntExact(packet);
    }

    /** Returns the packets of these connections. */
    Selection packetsOf(Set<Long> connections) throws IOException {
        out.flush();
        Selection selection = new Selection();
        add(selection, false, connections::contains);
        // A tunnel's fragments may hold fragments again, and each pass finds one more level.
        boolean hasGrown = hasFragments;
        while (hasGrown) {
            hasGrown = add(selection, true, selection::contains);
        }
        return selection;
    }

    /** Adds the packets of one kind of entry whose owners are wanted. Returns whether any was new. */
    private boolean add(Selection selection, boolean ofFragments, Predicate<Long> isWanted) throws IOException {
        boolean hasGrown = false;
        try (DataInputStream in = new DataInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
            for (long i = 0; i < entryCount; i++) {
                boolean isFragment = in.readBoolean();
                long id = in.readLong();
                long owner = in.readLong();
                if (isFragment == ofFragments && isWanted.test(owner) && !selection.contains(id)) {
                    selection.bitsOf(id).set((int) id);
                    hasGrown = true;
                }
            }
        }
        return hasGrown;
    }

    @Override
    public void close() throws IOException {
        out.close();
    }
}

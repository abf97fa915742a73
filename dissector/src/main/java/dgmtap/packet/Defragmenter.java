package dgmtap.packet;

import dgmtap.bounded.LruMap;
import dgmtap.bytes.Bytes;
import dgmtap.stream.Moment;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Reassembles IP fragments. A packet that never becomes complete is dropped, and shows as a gap in its TCP stream. */
final class Defragmenter {
    private static final int MAX_PACKETS = 512;
    private static final int MAX_PACKET_BYTES = 65_535;
    /** Enough for the largest packet over a link with the least MTU of IPv4, 576 bytes, captured twice. */
    private static final int MAX_REPORTED_FRAGMENTS = 256;

    private static final Duration TIMEOUT = Duration.ofSeconds(30);

    private final LruMap<Key, Assembly> assemblies = new LruMap<>(LruMap.Order.INSERTION, MAX_PACKETS);

    private final BiConsumer<Moment, Moment> onFragmentUsed;

    private record Key(Bytes source, Bytes destination, int protocol, long id, int tunnels) implements Comparable<Key> {
        private static final Comparator<Key> ORDER = Comparator.comparing(Key::source)
                .thenComparing(Key::destination)
                .thenComparingInt(Key::protocol)
                .thenComparingLong(Key::id)
                .thenComparingInt(Key::tunnels);

        @Override
        public int compareTo(Key other) {
            return ORDER.compare(this, other);
        }
    }

    private static final class Assembly {
        private final Moment began;
        private final List<Moment> packets = new ArrayList<>();
        private final BitSet present = new BitSet();
        private byte[] bytes = new byte[0];
        private int length = -1;

        Assembly(Moment began) {
            this.began = began;
        }

        void put(int offset, Bytes part) {
            int end = offset + part.size();
            if (end > bytes.length) {
                bytes = Arrays.copyOf(bytes, Math.min(2 * end, MAX_PACKET_BYTES));
            }
            part.copyTo(bytes, offset);
            present.set(offset, end);
        }
    }

    /** For a whole packet, {@code onFragmentUsed} gets the moment of each of its fragments, and that of the last. */
    Defragmenter(BiConsumer<Moment, Moment> onFragmentUsed) {
        this.onFragmentUsed = onFragmentUsed;
    }

    /** Adds a fragment. Returns the whole packet if this completes it, and otherwise null. */
    @Nullable
    IpPacket add(IpPacket packet, IpPacket.Fragment fragment, int tunnels, Moment moment) {
        int end = fragment.offset() + packet.payload().size() + packet.missingByteCount();
        UnreadablePacketException.require(end <= MAX_PACKET_BYTES, "IP fragment");
        Key key = new Key(
                packet.source().compact(), packet.destination().compact(), packet.protocol(), fragment.id(), tunnels);
        Assembly assembly = assemblies.get(key);
        if (assembly == null || moment.isLaterThan(assembly.began, TIMEOUT)) {
            assembly = new Assembly(moment);
            assemblies.put(key, assembly);
        }
        assembly.put(fragment.offset(), packet.payload());
        if (assembly.packets.size() < MAX_REPORTED_FRAGMENTS) {
            assembly.packets.add(moment);
        }
        if (!fragment.more()) {
            assembly.length = end;
        }
        if (assembly.length < 0 || assembly.present.nextClearBit(0) < assembly.length) {
            return null;
        }
        assemblies.remove(key);
        assembly.packets.forEach(part -> onFragmentUsed.accept(part, moment));
        Bytes payload = Bytes.wrap(assembly.bytes).slice(0, assembly.length);
        return new IpPacket(key.source, key.destination, key.protocol, payload, 0, 0, null).withoutExtensionHeaders();
    }
}

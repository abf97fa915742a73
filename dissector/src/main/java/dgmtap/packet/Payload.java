package dgmtap.packet;

import static dgmtap.packet.UnreadablePacketException.require;

import dgmtap.bytes.Bytes;

/**
 * What is left of a packet after some of its headers.
 *
 * @param layer the header that {@code bytes} starts with
 * @param missingByteCount how many bytes the snapshot length cut off its end
 * @param tunnels a hash of the addresses and IDs of the tunnels around it; 0 if there are none
 * @param tags a hash of the VLAN IDs, labels and session IDs before it; 0 if there are none
 */
record Payload(Layer layer, Bytes bytes, long missingByteCount, int tunnels, int tags) {
    /** Returns the bytes, after checking that there are at least {@code byteCount}. */
    Bytes header(int byteCount) {
        requireHeader(bytes.size() >= byteCount);
        return bytes;
    }

    /** Throws an {@link UnreadablePacketException} that names this layer, unless {@code wellFormed}. */
    void requireHeader(boolean wellFormed) {
        require(wellFormed, layer.title());
    }

    /** Returns what follows a header of the given size. */
    Payload after(long headerByteCount, Layer next) {
        requireHeader(headerByteCount <= bytes.size());
        return new Payload(next, bytes.from((int) headerByteCount), missingByteCount, tunnels, tags);
    }

    /** Returns the first {@code byteCount} bytes, of which some may be missing. */
    Payload first(int byteCount) {
        return new Payload(layer, bytes.first(byteCount), Math.max(0, byteCount - bytes.size()), tunnels, tags);
    }

    Payload inTunnel(long id) {
        return new Payload(layer, bytes, missingByteCount, hash(tunnels, id), tags);
    }

    Payload tagged(long id) {
        return new Payload(layer, bytes, missingByteCount, tunnels, hash(tags, id));
    }

    /** Returns the value for {@link TcpSegment#path}. */
    long path() {
        return (long) tunnels << 32 | Integer.toUnsignedLong(tags);
    }

    /** Adds an ID to a hash. The result is never 0. */
    private static int hash(int before, long id) {
        long golden = 0x9E37_79B9_7F4A_7C15L;
        return (int) (((before * golden + id) * golden) >>> 32) | 1;
    }
}

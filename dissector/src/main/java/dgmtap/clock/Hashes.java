package dgmtap.clock;

import dgmtap.bytes.Bytes;

/** Quick hashes of 64 bits, which are the same in every run. */
final class Hashes {
    private static final int LEADING_BYTES = 48;

    private Hashes() {}

    static long mix(long hash, long value) {
        long mixed = (Long.rotateLeft(hash, 23) + value + 1) * 0x9E3779B97F4A7C15L;
        mixed = (mixed ^ (mixed >>> 32)) * 0xD6E8FEB86659FD93L;
        return mixed ^ (mixed >>> 32);
    }

    /** Covers the size, the first 48 bytes and the last 8. */
    static long of(Bytes bytes) {
        long hash = bytes.size();
        int end = Math.min(bytes.size(), LEADING_BYTES);
        int at = 0;
        for (; at + Long.BYTES <= end; at += Long.BYTES) {
            hash = mix(hash, bytes.i64(at));
        }
        long rest = 0;
        for (; at < end; at++) {
            rest = (rest << 8) | bytes.u8(at);
        }
        return mix(hash, bytes.size() > end ? bytes.i64(bytes.size() - Long.BYTES) : rest);
    }
}

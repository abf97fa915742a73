package dgmtap.fold;

import dgmtap.bytes.Bytes;
import dgmtap.stream.Connection;
import dgmtap.stream.Moment;
import dgmtap.stream.Side;
import dgmtap.stream.StreamListener;

/** The next part of one direction of a connection: some bytes, or a gap of {@code size} bytes. */
record Chunk(Side sender, Bytes bytes, long size, Moment moment) {
    /** An estimate of the memory that a stored event takes, apart from its bytes. */
    static final int BOOKKEEPING_BYTES = 150;

    boolean isGap() {
        return bytes.isEmpty();
    }

    int weight() {
        return bytes.size() + BOOKKEEPING_BYTES;
    }

    /** Returns what follows the first {@code byteCount} bytes. */
    Chunk from(long byteCount) {
        return new Chunk(sender, isGap() ? bytes : bytes.from((int) byteCount), size - byteCount, moment);
    }

    Chunk withBytes(Bytes other) {
        return new Chunk(sender, other, size, moment);
    }

    /** Returns the chunk with a copy of its bytes, so that the rest of its packet can be freed. */
    Chunk compact() {
        return withBytes(bytes.compact());
    }

    void sendTo(StreamListener listener, Connection connection) {
        if (isGap()) {
            listener.gap(connection, sender, size, moment);
        } else {
            listener.bytes(connection, sender, bytes, moment);
        }
    }
}

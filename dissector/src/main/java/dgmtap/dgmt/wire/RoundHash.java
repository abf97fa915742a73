package dgmtap.dgmt.wire;

import dgmtap.bytes.Bytes;
import dgmtap.field.Cursor;
import dgmtap.field.FieldWriter;

/**
 * The SHA-1 of the latest Round Data that the sender has from one peer. It does not say of which round.
 *
 * <pre>peer_id(1) hash(20)</pre>
 */
public record RoundHash(int peerId, Bytes hash) {
    public static final int BYTE_COUNT = 20;

    static RoundHash read(Cursor in) {
        return in.group("round_hash", c -> new RoundHash(c.u8("peer_id"), c.bytes("hash", BYTE_COUNT)));
    }

    void write(FieldWriter out) {
        out.u8(peerId).bytes(hash);
    }

    /** Twenty zeros stand for "nothing yet". */
    public boolean isPlaceholder() {
        return hash.isAllZero();
    }
}

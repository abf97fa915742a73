package dgmtap.dgmt.wire;

import dgmtap.dgmt.board.Piece;
import dgmtap.dgmt.board.Placement;
import dgmtap.field.Cursor;
import dgmtap.field.FieldWriter;

/**
 * The placement of one piece. The time stamp is in milliseconds.
 *
 * <pre>time_stamp(4, only in 1.1) piece_number(4) orientation(1) x_offset(1) y_offset(1)</pre>
 */
public record Move(long timeStamp, long pieceNumber, int orientation, int x, int y) {
    static Move read(Cursor in, Revision revision) {
        return in.group(
                "move",
                c -> new Move(
                        revision.isLegacy() ? c.u32("time_stamp") : 0,
                        c.u32("piece_number"),
                        c.u8("orientation"),
                        c.u8("x_offset"),
                        c.u8("y_offset")));
    }

    void write(FieldWriter out, Revision revision) {
        if (revision.isLegacy()) {
            out.u32(timeStamp);
        }
        out.u32(pieceNumber).u8(orientation).u8(x).u8(y);
    }

    public Placement of(Piece piece) {
        return new Placement(piece, orientation, x, y);
    }
}

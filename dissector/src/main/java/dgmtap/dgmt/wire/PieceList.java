package dgmtap.dgmt.wire;

import dgmtap.dgmt.board.Piece;
import dgmtap.field.Cursor;
import dgmtap.field.FieldWriter;
import dgmtap.field.ValueNames;
import java.util.List;
import java.util.stream.Collectors;

/** The array of piece IDs in LOAD_GAME and NEW_PIECES. */
final class PieceList {
    private static final ValueNames<Piece> IDS = ValueNames.counting(Piece.class);

    private PieceList() {}

    static List<Piece> read(Cursor in) {
        return in.list("pieces", in.u8("pieces_size"), each -> each.choice("piece", IDS));
    }

    static void write(FieldWriter out, List<Piece> pieces) {
        out.list8(pieces, piece -> out.choice(piece, IDS));
    }

    static String letters(List<Piece> pieces) {
        return pieces.stream().map(Piece::name).collect(Collectors.joining());
    }
}

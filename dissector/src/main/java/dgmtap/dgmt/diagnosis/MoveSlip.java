package dgmtap.dgmt.diagnosis;

import static java.util.Objects.requireNonNull;

import dgmtap.dgmt.board.Board;
import dgmtap.dgmt.board.Piece;
import dgmtap.dgmt.board.Placement;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.function.ToIntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * A typical way to misread what a move's numbers mean.
 *
 * @param description the slip and its remedy, in words that follow "the moves fit if"
 * @param minMoves how many moves it has to explain before it is believed
 * @param meant turns a placement as it was sent into the one that its sender meant
 */
record MoveSlip(String description, int minMoves, UnaryOperator<Placement> meant) {
    private static final String CORNER = "; send the bottom-left corner of the box that just holds the turned piece";
    private static final int MIN_MOVES = 4;
    private static final int TOP = Board.HEIGHT - 1;

    /** Where several explain the same moves, the first is named. */
    static final List<MoveSlip> ALL = Stream.concat(
                    Stream.of(
                            moved("X and Y count from 1; count both from 0", p -> p.x() - 1, p -> p.y() - 1),
                            moved("X counts from 1; count it from 0", p -> p.x() - 1, Placement::y),
                            moved("Y counts from 1; count it from 0", Placement::x, p -> p.y() - 1),
                            moved(
                                    "Y is counted from the top; send 19 - y, so that row 0 is the bottom",
                                    Placement::x,
                                    p -> TOP - p.y()),
                            moved(
                                    "Y is counted from the top, to the piece's top row; send 20 - y - height",
                                    Placement::x,
                                    p -> Board.HEIGHT - p.y() - p.height()),
                            moved("Y is the piece's top row" + CORNER, Placement::x, p -> p.y() - p.height() + 1),
                            moved("X is the piece's right column" + CORNER, p -> p.x() - p.width() + 1, Placement::y),
                            moved(
                                    "X is counted from the right; column 0 is the leftmost",
                                    p -> Board.WIDTH - p.x() - p.width(),
                                    Placement::y),
                            moved(
                                    "X is counted from the right, to the piece's left column; send 9 - x",
                                    p -> Board.WIDTH - 1 - p.x(),
                                    Placement::y),
                            moved(
                                    "X and Y are swapped; send the column first, and then the row",
                                    Placement::y,
                                    Placement::x),
                            moved(
                                    "X and Y are the piece's centre" + CORNER,
                                    p -> p.x() - p.width() / 2,
                                    p -> p.y() - p.height() / 2),
                            moved(
                                    "X and Y are the cell that the piece turns around" + CORNER,
                                    p -> p.x() + boxLeft(p) - 1,
                                    p -> p.y() + boxBottom(p) - 1),
                            moved(
                                    "X and Y are the corner of the square that the piece turns in" + CORNER,
                                    p -> (byte) p.x() + boxLeft(p),
                                    p -> (byte) p.y() + boxBottom(p)),
                            turned(
                                    "orientations count anticlockwise; count clockwise, which swaps 1 and 3",
                                    turns -> -turns),
                            turned("orientations count from 1; count them from 0", turns -> turns - 1),
                            turned(
                                    "orientation 0 is upside down; in it, J, L and T have their long side down",
                                    turns -> turns + 2),
                            turned(
                                    "orientation 0 is upright; in orientation 0, every piece lies flat",
                                    turns -> turns + 1),
                            turned(
                                    "orientations are in degrees; send the number of clockwise turns, 0 to 3",
                                    degrees -> degrees == (270 & 0xFF) ? 3 : degrees / 90),
                            turned("the orientation counts every turn; send it modulo 4", turns -> turns)),
                    Stream.of(
                                    "ILJOSTZ", "IJLOZTS", "ILJOZTS", "IJLOSZT", "IOTSZJL", "IOTJLSZ", "IOTLJSZ",
                                    "IOTLJZS", "OISZLJT", "TJZOSLI")
                            .map(MoveSlip::numbered))
            .toList();

    private static MoveSlip moved(String description, ToIntFunction<Placement> x, ToIntFunction<Placement> y) {
        return new MoveSlip(
                description,
                MIN_MOVES,
                sent -> sent.orientation() >= Piece.ORIENTATIONS
                        ? sent
                        : new Placement(sent.piece(), sent.orientation(), x.applyAsInt(sent), y.applyAsInt(sent)));
    }

    private static MoveSlip turned(String description, IntUnaryOperator turns) {
        return new MoveSlip(
                description,
                MIN_MOVES,
                sent -> new Placement(
                        sent.piece(),
                        Math.floorMod(turns.applyAsInt(sent.orientation()), Piece.ORIENTATIONS),
                        sent.x(),
                        sent.y()));
    }

    /** The sender takes the piece IDs 0 to 6 for the pieces with these letters. */
    private static MoveSlip numbered(String letters) {
        Map<Piece, Piece> taken = new EnumMap<>(Piece.class);
        for (Piece piece : Piece.values()) {
            taken.put(piece, Piece.valueOf(letters.substring(taken.size(), taken.size() + 1)));
        }
        return new MoveSlip(
                "the piece IDs 0 to 6 are read as " + letters + "; they stand for IJLOSTZ",
                Piece.values().length,
                sent -> new Placement(requireNonNull(taken.get(sent.piece())), sent.orientation(), sent.x(), sent.y()));
    }

    /** The empty columns to the left of a piece, in the square of 2, 3 or 4 cells in which most games turn it. */
    private static int boxLeft(Placement placement) {
        return margin(placement.piece(), placement.orientation() + 3);
    }

    /** The empty rows below a piece in that square. */
    private static int boxBottom(Placement placement) {
        return margin(placement.piece(), placement.orientation());
    }

    private static int margin(Piece piece, int turns) {
        int side = turns % Piece.ORIENTATIONS;
        return switch (piece) {
            case O -> 0;
            case I -> side == 0 ? 2 : side == 2 ? 1 : 0;
            default -> side == 0 ? 1 : 0;
        };
    }
}

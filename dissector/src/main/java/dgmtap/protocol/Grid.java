package dgmtap.protocol;

/** An immutable picture of a game board, for the screens. */
public interface Grid {
    /** What one cell shows: nothing, a block of some colour, or a mark. */
    enum Tile {
        EMPTY,
        CYAN,
        BLUE,
        ORANGE,
        YELLOW,
        GREEN,
        PURPLE,
        RED,
        GREY,
        /** The place where a falling piece would land. */
        SHADOW,
        /** Part of an illegal move. */
        FAULT
    }

    /** Returns the number of columns. */
    int width();

    /** Returns the number of rows. */
    int height();

    /** Returns the cell in column {@code x} from the left and row {@code y} from the bottom, both counted from 0. */
    Tile tile(int x, int y);
}

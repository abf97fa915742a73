package dgmtap.protocol;

/** An immutable picture of a board. Row 0 is the bottom. */
public interface Grid {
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
        /** Where something is about to be. */
        SHADOW,
        /** Part of an illegal move. */
        FAULT
    }

    int width();

    int height();

    Tile tile(int x, int y);
}

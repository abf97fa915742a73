package dgmtap.screen.pane;

import dgmtap.protocol.Grid;
import dgmtap.protocol.Insight;
import dgmtap.terminal.Area;
import dgmtap.terminal.CellStyle;
import dgmtap.terminal.Colour;
import dgmtap.text.Words;

/**
 * Draws one player's board, with the name above it and the count of lines below.
 *
 * @param isLarge whether a tile takes two columns of a row. Otherwise it takes half a character, so that one row of the
 *     screen shows two rows of the board
 */
public record BoardPane(Insight.Snapshot snapshot, boolean isLarge) {
    private static final String HALF_BLOCKS = " ▄▀█";
    private static final int GAP = 1;

    /** Returns the columns that it needs, including the walls and a gap on the right. */
    public int width() {
        return snapshot.grid().width() * (isLarge ? 2 : 1) + 2 + GAP;
    }

    /** Returns the rows that it needs, including the name, the floor and the count of lines. */
    public int height() {
        return boardRows() + 3;
    }

    private int boardRows() {
        return isLarge ? snapshot.grid().height() : (snapshot.grid().height() + 1) / 2;
    }

    public void draw(Area area) {
        Area panel = area.columns(0, width() - GAP);
        Grid grid = snapshot.grid();
        panel.row(0).add(EntryText.styleOf(snapshot.player()).bold(), " " + snapshot.player());
        for (int row = 0; row < boardRows(); row++) {
            Area line = panel.row(boardRows() - row).add(CellStyle.FAINT, "│");
            for (int x = 0; x < grid.width(); x++) {
                if (isLarge) {
                    drawLarge(line, grid.tile(x, row));
                } else {
                    drawSmall(line, grid.tile(x, 2 * row + 1), grid.tile(x, 2 * row));
                }
            }
            line.add(CellStyle.FAINT, "│");
        }
        panel.row(boardRows() + 1).add(CellStyle.FAINT, "└" + "─".repeat(width() - GAP - 2) + "┘");
        Area footer = panel.row(boardRows() + 2).add(" " + Words.count(snapshot.lines(), "line"));
        if (isLarge) {
            footer.addRight(CellStyle.FAINT, "round " + snapshot.round());
        }
    }

    private static void drawLarge(Area line, Grid.Tile tile) {
        switch (tile) {
            case EMPTY -> line.add(CellStyle.FAINT, " ·");
            case SHADOW -> line.add(CellStyle.FAINT, "░░");
            case FAULT -> line.add(CellStyle.BAD.reversed(), "XX");
            default -> line.add(CellStyle.of(colourOf(tile)), "██");
        }
    }

    private static void drawSmall(Area line, Grid.Tile upper, Grid.Tile lower) {
        Colour above = colourOf(upper);
        Colour below = colourOf(lower);
        int halves = (above == Colour.DEFAULT ? 0 : 2) + (below == Colour.DEFAULT ? 0 : 1);
        if (upper == Grid.Tile.FAULT || lower == Grid.Tile.FAULT) {
            line.add(CellStyle.BAD.reversed(), "X");
        } else if (halves == 3 && above != below && line.hasColours()) {
            line.add(CellStyle.of(above).withBackground(below), "▀");
        } else {
            line.add(CellStyle.of(halves == 1 ? below : above), HALF_BLOCKS.substring(halves, halves + 1));
        }
    }

    public static Colour colourOf(Grid.Tile tile) {
        return switch (tile) {
            case EMPTY, SHADOW -> Colour.DEFAULT;
            case CYAN -> Colour.CYAN;
            case BLUE -> Colour.BLUE;
            case ORANGE -> Colour.ORANGE;
            case YELLOW -> Colour.YELLOW;
            case GREEN -> Colour.GREEN;
            case PURPLE -> Colour.PURPLE;
            case RED, FAULT -> Colour.RED;
            case GREY -> Colour.GREY;
        };
    }
}

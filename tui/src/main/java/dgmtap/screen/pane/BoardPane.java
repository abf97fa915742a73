package dgmtap.screen.pane;

import dgmtap.protocol.Grid;
import dgmtap.protocol.Insight;
import dgmtap.terminal.Area;
import dgmtap.terminal.Colour;
import dgmtap.terminal.Look;
import dgmtap.text.Words;

/** One player's board with its name and figures: two columns to a cell, or where room is short two cells to a row. */
public record BoardPane(Insight.Snapshot snapshot, boolean isLarge) {
    private static final String HALF_BLOCKS = " ▄▀█";
    private static final int GAP = 1;

    public int width() {
        return snapshot.grid().width() * (isLarge ? 2 : 1) + 2 + GAP;
    }

    /** With the name above, and the floor and the figures below. */
    public int height() {
        return boardRows() + 3;
    }

    private int boardRows() {
        return isLarge ? snapshot.grid().height() : (snapshot.grid().height() + 1) / 2;
    }

    public void draw(Area area) {
        Area panel = area.columns(0, width() - GAP);
        Grid grid = snapshot.grid();
        panel.row(0).add(EntryText.lookOf(snapshot.player()).bold(), " " + snapshot.player());
        for (int row = 0; row < boardRows(); row++) {
            Area line = panel.row(boardRows() - row).add(Look.FAINT, "│");
            for (int x = 0; x < grid.width(); x++) {
                if (isLarge) {
                    drawLarge(line, grid.tile(x, row));
                } else {
                    drawSmall(line, grid.tile(x, 2 * row + 1), grid.tile(x, 2 * row));
                }
            }
            line.add(Look.FAINT, "│");
        }
        panel.row(boardRows() + 1).add(Look.FAINT, "└" + "─".repeat(width() - GAP - 2) + "┘");
        Area figures = panel.row(boardRows() + 2).add(" " + Words.count(snapshot.lines(), "line"));
        if (isLarge) {
            figures.addRight(Look.FAINT, "round " + snapshot.round());
        }
    }

    private static void drawLarge(Area line, Grid.Tile tile) {
        switch (tile) {
            case EMPTY -> line.add(Look.FAINT, " ·");
            case SHADOW -> line.add(Look.FAINT, "░░");
            case FAULT -> line.add(Look.BAD.reversed(), "XX");
            default -> line.add(Look.of(colourOf(tile)), "██");
        }
    }

    private static void drawSmall(Area line, Grid.Tile upper, Grid.Tile lower) {
        Colour above = colourOf(upper);
        Colour below = colourOf(lower);
        int halves = (above == Colour.DEFAULT ? 0 : 2) + (below == Colour.DEFAULT ? 0 : 1);
        if (upper == Grid.Tile.FAULT || lower == Grid.Tile.FAULT) {
            line.add(Look.BAD.reversed(), "X");
        } else if (halves == 3 && above != below && line.hasColours()) {
            line.add(Look.of(above).on(below), "▀");
        } else {
            line.add(Look.of(halves == 1 ? below : above), HALF_BLOCKS.substring(halves, halves + 1));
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

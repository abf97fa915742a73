package dgmtap.cli.output;

import dgmtap.cli.console.Printer;
import dgmtap.cli.console.Style;
import dgmtap.protocol.GameResult;
import dgmtap.text.Words;
import java.util.ArrayList;
import java.util.List;

/** Draws final boards side by side, two rows to a line, each with its player's figures beside it. */
final class BoardPrinter {
    private static final int BOARD_COLUMNS = 10;
    private static final int TEXT_COLUMNS = 13;
    private static final int PANEL_COLUMNS = BOARD_COLUMNS + TEXT_COLUMNS + 3;
    private static final String HALF_BLOCKS = " ▄▀█";

    private final Printer out;

    BoardPrinter(Printer out) {
        this.out = out;
    }

    void print(List<GameResult.Player> players) {
        int perRow = Math.max(1, (out.columns() - 2) / PANEL_COLUMNS);
        for (int first = 0; first < players.size(); first += perRow) {
            printRow(players.subList(first, Math.min(players.size(), first + perRow)));
        }
        for (GameResult.Player player : players) {
            if (player.replayStopped() != null) {
                out.paragraph(
                        2,
                        Style.FAINT,
                        "The replay of " + player.name() + "'s board stopped: " + player.replayStopped());
            }
        }
    }

    private void printRow(List<GameResult.Player> players) {
        int height = players.stream()
                .mapToInt(player -> Math.max(
                        (player.board().size() + 1) / 2, figures(player).size()))
                .max()
                .orElseThrow();
        for (int line = height - 1; line >= 0; line--) {
            out.add("  ");
            for (GameResult.Player player : players) {
                List<String> figures = figures(player);
                int index = height - 1 - line;
                out.add(Style.FAINT, "│").add(twoRows(player.board(), 2 * line)).add(Style.FAINT, "│ ");
                out.cell(
                        index == 0 ? Style.NAME : Style.PLAIN,
                        index < figures.size() ? figures.get(index) : "",
                        TEXT_COLUMNS);
            }
            out.endLine();
        }
    }

    private static List<String> figures(GameResult.Player player) {
        List<String> figures = new ArrayList<>(
                List.of(player.name(), Words.count(player.moves(), "move"), Words.count(player.lines(), "line")));
        if (player.rules().size() == 1) {
            figures.add("rule " + player.rules().get(0));
        }
        return figures;
    }

    private static String twoRows(List<String> board, int lowerY) {
        StringBuilder line = new StringBuilder();
        for (int x = 0; x < BOARD_COLUMNS; x++) {
            line.append(HALF_BLOCKS.charAt(cell(board, x, lowerY) + 2 * cell(board, x, lowerY + 1)));
        }
        return line.toString();
    }

    private static int cell(List<String> board, int x, int y) {
        return y < board.size() && board.get(board.size() - 1 - y).charAt(x) == '#' ? 1 : 0;
    }
}

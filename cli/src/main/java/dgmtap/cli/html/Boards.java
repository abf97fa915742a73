package dgmtap.cli.html;

import dgmtap.analysis.Summary;
import dgmtap.protocol.GameResult;
import dgmtap.text.Words;
import java.util.List;

/** The final boards of the first games, as inline SVG. */
final class Boards {
    private static final int MAX_GAMES = 10;
    private static final int MAX_PLAYERS = 16;
    private static final int MIN_COLUMNS = 10;
    private static final int MIN_ROWS = 20;
    private static final int MAX_SIDE = 40;

    private Boards() {}

    static void write(Html html, Summary summary) {
        if (summary.games().isEmpty()) {
            return;
        }
        html.add("h2", "Final boards");
        for (GameResult game : summary.games().stream().limit(MAX_GAMES).toList()) {
            html.open("section.game").add("h4", game.name()).open("div.boards");
            game.players().stream().limit(MAX_PLAYERS).forEach(player -> board(html, player));
            html.close();
            HtmlReport.more(html, game.players().size() - MAX_PLAYERS, "more player");
            html.close();
        }
        HtmlReport.more(html, summary.games().size() + summary.omittedGames() - MAX_GAMES, "more game");
    }

    private static void board(Html html, GameResult.Player player) {
        List<String> rows = player.board().stream().limit(MAX_SIDE).toList();
        int height = Math.max(MIN_ROWS, rows.size());
        int width = Math.min(MAX_SIDE, rows.stream().mapToInt(String::length).reduce(MIN_COLUMNS, Math::max));
        html.open("figure").open("svg", "viewBox", "0 0 " + width + " " + height, "role", "img");
        html.add("title", "The board of " + player.name());
        for (int row = 0; row < rows.size(); row++) {
            StringBuilder cells = new StringBuilder();
            for (int x = 0; x < Math.min(width, rows.get(row).length()); x++) {
                if (rows.get(row).charAt(x) == '#') {
                    cells.append("M" + x + " " + (height - rows.size() + row) + "h1v1h-1z");
                }
            }
            html.open("path", "d", cells).close();
        }
        Names.write(html.close().open("figcaption"), player.name());
        html.add("div.faint", Words.count(player.moves(), "move") + ", " + Words.count(player.lines(), "line"));
        if (player.replayStopped() != null) {
            html.add("div.faint", "The replay stopped: " + player.replayStopped());
        }
        html.close().close();
    }
}

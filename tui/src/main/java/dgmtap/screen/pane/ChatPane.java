package dgmtap.screen.pane;

import dgmtap.protocol.Insight;
import dgmtap.terminal.Area;
import dgmtap.terminal.CellStyle;
import java.util.List;

/** Draws a chat. A line without an author is a notice, and is drawn faint. */
public final class ChatPane {
    private ChatPane() {}

    /** Draws as many of the latest lines as fit. The chat is given oldest first. */
    public static void draw(Area area, List<Insight.Chat> chat) {
        int first = chat.size();
        for (int rows = 0; first > 0; first--) {
            rows += area.wrap(text(chat.get(first - 1))).size();
            if (rows > area.height() && first < chat.size()) {
                break;
            }
        }
        Area rest = area;
        for (Insight.Chat line : chat.subList(first, chat.size())) {
            Area firstRow = rest.row(0);
            rest = rest.paragraph(line.author().isEmpty() ? CellStyle.FAINT : CellStyle.PLAIN, text(line));
            if (!line.author().isEmpty()) {
                firstRow.add(EntryText.styleOf(line.author()).bold(), line.author() + ":");
            }
        }
    }

    private static String text(Insight.Chat line) {
        return line.author().isEmpty() ? line.text() : line.author() + ": " + line.text();
    }
}

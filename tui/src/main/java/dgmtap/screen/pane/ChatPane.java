package dgmtap.screen.pane;

import dgmtap.protocol.Insight;
import dgmtap.terminal.Area;
import dgmtap.terminal.Look;
import java.util.List;

/** The last of what was said, as much as fits. A line without an author is news rather than speech. */
public final class ChatPane {
    private ChatPane() {}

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
            Area head = rest.row(0);
            rest = rest.paragraph(line.author().isEmpty() ? Look.FAINT : Look.PLAIN, text(line));
            if (!line.author().isEmpty()) {
                head.add(EntryText.lookOf(line.author()).bold(), line.author() + ":");
            }
        }
    }

    private static String text(Insight.Chat line) {
        return line.author().isEmpty() ? line.text() : line.author() + ": " + line.text();
    }
}

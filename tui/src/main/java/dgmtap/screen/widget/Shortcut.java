package dgmtap.screen.widget;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Every key of the screens, and what it does. A {@link KeyBinding} attaches an action to one. The help and the manual's
 * table of keys are made from this list.
 */
public enum Shortcut {
    OPEN_TAB(Scope.EVERYWHERE, "1 2 3 4 5 6", "Open a tab."),
    FILTER(Scope.EVERYWHERE, "/", "Type a filter, such as type == ROUND && sender == Bob."),
    CLEAR_FILTER(Scope.EVERYWHERE, "Escape", "Clear the filter."),
    NEXT_FINDING(Scope.EVERYWHERE, "n", "Go to the next finding."),
    PREVIOUS_FINDING(Scope.EVERYWHERE, "N", "Go to the previous finding."),
    GO_TO_PACKET(Scope.EVERYWHERE, ": Ctrl-g", "Go to a packet by its number."),
    SEARCH(Scope.EVERYWHERE, "s", "Search for text or bytes."),
    NEXT_MATCH(Scope.EVERYWHERE, "Ctrl-n F3", "Go to the next match."),
    PREVIOUS_MATCH(Scope.EVERYWHERE, "Ctrl-p", "Go to the previous match."),
    STOP_SEARCH(Scope.EVERYWHERE, "Escape", "Stop a search that is running."),
    BACK(Scope.EVERYWHERE, "Backspace", "Go back to where you were before a jump."),
    HIDE_IDLE(Scope.EVERYWHERE, "h", "Hide or show empty rounds and keep-alives."),
    PAUSE(Scope.EVERYWHERE, "Space", "Pause or follow live traffic."),
    BREAKPOINT(Scope.EVERYWHERE, "b", "Set a breakpoint, in the proxy."),
    EXPORT_TRACE(Scope.EVERYWHERE, "e", "Save the filtered messages as a JSON trace."),
    EXPORT_PACKETS(Scope.EVERYWHERE, "w Ctrl-s", "Save the filtered connections as a pcapng file."),
    LOG(Scope.EVERYWHERE, "L", "Show the log."),
    HELP(Scope.EVERYWHERE, "? F1", "List the keys."),
    REDRAW(Scope.EVERYWHERE, "Ctrl-l", "Redraw the screen."),
    SUSPEND(Scope.EVERYWHERE, "Ctrl-z", "Suspend dgmtap. The shell's fg resumes it."),
    QUIT(Scope.EVERYWHERE, "q Ctrl-c", "Quit."),

    DOWN(Scope.LISTS, "Down j", "Move down."),
    UP(Scope.LISTS, "Up k", "Move up."),
    PAGE_DOWN(Scope.LISTS, "PageDown Ctrl-f", "Move down a page."),
    PAGE_UP(Scope.LISTS, "PageUp Ctrl-b", "Move up a page."),
    FIRST(Scope.LISTS, "Home g", "Go to the start."),
    LAST(Scope.LISTS, "End G", "Go to the end."),

    NEXT_PANE(Scope.MESSAGES, "Tab", "Go to the next pane: list, fields, bytes."),
    PREVIOUS_PANE(Scope.MESSAGES, "ReverseTab", "Go to the previous pane."),
    LEAVE_PANE(Scope.MESSAGES, "Escape", "Return to the list."),
    OPEN_EVIDENCE(Scope.MESSAGES, "Enter", "On a message with a finding, go to the finding's evidence."),
    OPEN_FIELDS(Scope.MESSAGES, "Enter", "On any other message, go to its fields."),
    FOLLOW_FIELD(Scope.MESSAGES, "Enter r", "On a field with →, go where it points."),
    FOLLOW_REFERENCE(Scope.MESSAGES, "r", "Go to a reply's request, or to a signature's key."),
    NEXT_EVIDENCE(Scope.MESSAGES, "v", "Choose the next piece of evidence, if there are several."),
    MARK(Scope.MESSAGES, "m", "Mark this message for a comparison, or unmark it."),
    COMPARE(Scope.MESSAGES, "=", "Compare with the marked message, or else the linked one."),
    FILTER_ON_FIELD(Scope.MESSAGES, "*", "Filter on the selected field's value."),
    NARROW_TO_FIELD(Scope.MESSAGES, "&", "Add the selected field's value to the filter."),
    COPY_VALUE(Scope.MESSAGES, "y c", "Copy the field's value. In the bytes pane, copy its hex."),
    COPY_FRAME(Scope.MESSAGES, "Y C", "Copy the whole message as hex."),
    FOLD(Scope.MESSAGES, "Left", "Fold a field."),
    UNFOLD(Scope.MESSAGES, "Right", "Unfold a field."),
    PREVIOUS_BYTE(Scope.MESSAGES, "Left", "Select the previous byte."),
    NEXT_BYTE(Scope.MESSAGES, "Right l", "Select the next byte."),

    OPEN_FINDING(Scope.FINDINGS, "Enter", "Go to the first message with this finding."),
    OPEN_FINDING_EVIDENCE(Scope.FINDINGS, "r", "Go to the finding's evidence."),
    CHOOSE_FINDING_EVIDENCE(Scope.FINDINGS, "v", "Choose the next piece of evidence, if there are several."),
    COMPARE_FINDING(Scope.FINDINGS, "=", "Compare the message with the evidence."),
    LIST_FINDINGS(Scope.FINDINGS, "a", "List all messages with this finding's code."),

    FOLLOW_CONNECTION(Scope.CONNECTIONS, "Enter", "Filter on the traffic of this user, lobby or link."),

    OPEN_MESSAGE(Scope.SEQUENCE, "Enter", "Open the message."),

    PREVIOUS_ROUND(Scope.GAME, "Left Up k", "Show the previous round."),
    NEXT_ROUND(Scope.GAME, "Right Down j", "Show the next round."),
    LAST_ROUND(Scope.GAME, "G End", "Show the last round."),
    PREVIOUS_GAME(Scope.GAME, "[", "Show the previous game."),
    NEXT_GAME(Scope.GAME, "]", "Show the next game."),
    PREVIOUS_PLAYERS(Scope.GAME, "<", "Scroll the boards to the left."),
    NEXT_PLAYERS(Scope.GAME, ">", "Scroll the boards to the right."),
    OPEN_ROUND(Scope.GAME, "Enter", "Open this round's message."),

    FORWARD(Scope.HELD, "f", "Forward the message."),
    DROP(Scope.HELD, "d", "Drop the message."),
    EDIT(Scope.HELD, "Enter", "Edit the selected field."),
    SWITCH_PANE(Scope.HELD, "Tab ReverseTab", "Switch between fields and bytes."),
    CLEAR_BREAKPOINT(Scope.HELD, "c", "Clear the breakpoint, and forward all held messages."),

    NEXT_DIFFERENCE(Scope.OVERLAYS, "n", "Go to the next field that differs."),
    PREVIOUS_DIFFERENCE(Scope.OVERLAYS, "N", "Go to the previous field that differs."),
    LATER_BYTES(Scope.OVERLAYS, "Right", "Scroll the compared bytes down."),
    EARLIER_BYTES(Scope.OVERLAYS, "Left", "Scroll the compared bytes up."),
    CLOSE(Scope.OVERLAYS, "Escape q ? L = Enter Space", "Close it."),

    ACCEPT(Scope.PROMPTS, "Enter", "Accept the text."),
    CANCEL(Scope.PROMPTS, "Escape Ctrl-c", "Cancel."),
    COMPLETE(Scope.PROMPTS, "Tab", "Complete a name in a filter."),
    RECALL_EARLIER(Scope.PROMPTS, "Up", "Recall an earlier filter or search."),
    RECALL_LATER(Scope.PROMPTS, "Down", "Recall a later one."),
    CURSOR_LEFT(Scope.PROMPTS, "Left", "Move left."),
    CURSOR_RIGHT(Scope.PROMPTS, "Right", "Move right."),
    CURSOR_TO_START(Scope.PROMPTS, "Home Ctrl-a", "Move to the start."),
    CURSOR_TO_END(Scope.PROMPTS, "End Ctrl-e", "Move to the end."),
    DELETE_BEFORE(Scope.PROMPTS, "Backspace", "Delete the character before the cursor."),
    DELETE_AFTER(Scope.PROMPTS, "Delete", "Delete the character under the cursor."),
    DELETE_WORD(Scope.PROMPTS, "Ctrl-w", "Delete the word before the cursor."),
    DELETE_TO_START(Scope.PROMPTS, "Ctrl-u", "Delete to the start."),
    DELETE_TO_END(Scope.PROMPTS, "Ctrl-k", "Delete to the end."),

    PIECE_LEFT(Scope.PLAY, "Left", "Move the piece left."),
    PIECE_RIGHT(Scope.PLAY, "Right", "Move the piece right."),
    TURN(Scope.PLAY, "Up x", "Turn the piece."),
    TURN_BACK(Scope.PLAY, "z", "Turn the piece back."),
    LOWER(Scope.PLAY, "Down", "Lower the piece."),
    DROP_PIECE(Scope.PLAY, "Space", "Drop the piece."),
    CHAT(Scope.PLAY, "t Enter", "Write in the chat.");

    private static final Map<String, String> SHOWN_NAMES = Map.of(
            "Left",
            "←",
            "Right",
            "→",
            "Up",
            "↑",
            "Down",
            "↓",
            "Escape",
            "Esc",
            "Backspace",
            "Bksp",
            "PageUp",
            "PgUp",
            "PageDown",
            "PgDn",
            "ReverseTab",
            "Shift-Tab");

    private final Scope scope;
    private final String keys;
    private final String description;

    /** Where a key works. */
    public enum Scope {
        EVERYWHERE("Everywhere"),
        LISTS("Lists and bytes"),
        MESSAGES("Messages tab"),
        FINDINGS("Findings tab"),
        CONNECTIONS("Connections tab"),
        SEQUENCE("Sequence tab"),
        GAME("Game tab"),
        HELD("Held tab"),
        OVERLAYS("Comparison, help and log"),
        PROMPTS("Prompts"),
        PLAY("Playing by hand");

        private final String title;

        Scope(String title) {
            this.title = title;
        }

        public String title() {
            return title;
        }

        public List<Shortcut> shortcuts() {
            return Stream.of(Shortcut.values())
                    .filter(each -> each.scope == this)
                    .toList();
        }
    }

    /** The keys are named as for {@code View.press}, and separated by spaces. */
    Shortcut(Scope scope, String keys, String description) {
        this.scope = scope;
        this.keys = keys;
        this.description = description;
    }

    /** Whether this key, named as for {@code View.press}, is one of its keys. */
    public boolean has(String key) {
        return List.of(keys.split(" ", -1)).contains(key.equals(" ") ? "Space" : key);
    }

    /** Returns the keys as people know them, with the usual one first. */
    public List<String> shownKeys() {
        return Stream.of(keys.split(" ", -1))
                .map(key -> SHOWN_NAMES.getOrDefault(key, key))
                .toList();
    }

    public String description() {
        return description;
    }
}

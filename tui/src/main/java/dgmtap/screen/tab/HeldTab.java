package dgmtap.screen.tab;

import dgmtap.field.Encoding;
import dgmtap.field.Field;
import dgmtap.field.FieldEdit;
import dgmtap.protocol.Message;
import dgmtap.screen.pane.DetailPane;
import dgmtap.screen.query.FieldNode;
import dgmtap.screen.widget.KeyBinding;
import dgmtap.screen.widget.Prompt;
import dgmtap.screen.widget.Shortcut;
import dgmtap.terminal.Area;
import dgmtap.terminal.CellStyle;
import dgmtap.text.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Shows the proxy's breakpoint and the oldest held message, which the user can forward, drop or edit. */
public final class HeldTab implements Tab {
    private final BreakpointControl proxy;
    private final Navigator navigator;
    private final Consumer<Prompt> openPrompt;
    private final DetailPane details = new DetailPane();
    private String breakpoint = "";
    /** The message that was last drawn. Keys act on it, so that they never affect one that the user has not seen. */
    private @Nullable Message shown;

    /** Creates the tab, which calls {@code openPrompt} to have the main screen show a prompt. */
    public HeldTab(BreakpointControl proxy, Navigator navigator, Consumer<Prompt> openPrompt) {
        this.proxy = proxy;
        this.navigator = navigator;
        this.openPrompt = openPrompt;
        details.setFocus(DetailPane.Focus.FIELDS);
    }

    @Override
    public String title() {
        return proxy.heldCount() == 0 ? "Held" : "Held " + proxy.heldCount();
    }

    /** Prompts for the filter of the messages to hold. An empty filter clears the breakpoint. */
    public void promptForBreakpoint() {
        openPrompt.accept(Prompt.forFilter("Hold:", breakpoint, navigator.journal.protocols(), Set.of(), filter -> {
            if (filter.text().isEmpty()) {
                clear();
                return;
            }
            Optional<String> problem = proxy.setBreakpoint(filter);
            if (problem.isPresent()) {
                throw new Prompt.RejectedInputException(problem.get(), 0);
            }
            breakpoint = filter.text();
            navigator.notices.hint("Messages that match will be held until you forward or drop them.");
        }));
    }

    /** Whether a breakpoint is set. */
    public boolean isArmed() {
        return !breakpoint.isEmpty();
    }

    /** Draws the row that shows the breakpoint on every tab. */
    public void drawBreakpoint(Area row) {
        int count = proxy.heldCount();
        String state = count == 0 ? " armed " : " " + Words.number(count) + " held, in tab 6 ";
        row.onClick(this::promptForBreakpoint);
        row.addRight(count == 0 ? CellStyle.FAINT : CellStyle.WARNING, state);
        row.columns(0, row.width() - state.length())
                .add(CellStyle.WARNING.reversed(), " Breakpoint ")
                .add(CellStyle.WARNING, " " + breakpoint);
    }

    /** Takes over the breakpoint of the tab that this one replaces. */
    public void succeed(HeldTab previous) {
        breakpoint = previous.breakpoint;
    }

    private void clear() {
        breakpoint = "";
        proxy.clear();
    }

    @Override
    public void draw(Area area) {
        Message held = proxy.oldestHeld().orElse(null);
        shown = held;
        if (held == null) {
            area.part(1, 1, area.width() - 2, 4)
                    .paragraph(
                            CellStyle.PLAIN,
                            "Nothing is held. Press b and give a filter, such as type == LOGIN. Each"
                                    + " message that matches then waits here for you to forward, drop or edit it."
                                    + " Programs do not wait for ever: a player may count as out after 5 s.");
            return;
        }
        area.row(0)
                .add(CellStyle.WARNING, " Holding ")
                .add(CellStyle.STRONG, held.type())
                .add(" " + held.sender() + " → " + held.recipient() + "  "
                        + held.content().summary());
        if (held.content().signedRange() != null) {
            area.row(1)
                    .add(CellStyle.FAINT, " It is signed: if you change an underlined byte, its signature will fail.");
        }
        details.show(held);
        details.draw(area.below(2), held);
    }

    @Override
    public List<KeyBinding> bindings() {
        Message held = shown;
        List<KeyBinding> bindings = new ArrayList<>();
        if (held != null) {
            bindings.add(new KeyBinding(Shortcut.FORWARD, "forward", () -> proxy.forward(held)));
            bindings.add(new KeyBinding(Shortcut.DROP, "drop", () -> proxy.drop(held)));
            bindings.add(new KeyBinding(Shortcut.EDIT, "edit field", () -> edit(held)));
            bindings.add(new KeyBinding(
                    Shortcut.SWITCH_PANE,
                    () -> details.setFocus(
                            details.focus() == DetailPane.Focus.FIELDS
                                    ? DetailPane.Focus.BYTES
                                    : DetailPane.Focus.FIELDS)));
        }
        if (!breakpoint.isEmpty()) {
            bindings.add(new KeyBinding(Shortcut.CLEAR_BREAKPOINT, "clear and continue", this::clear));
        }
        bindings.addAll(held == null ? List.of() : details.bindings());
        return bindings;
    }

    private void edit(Message held) {
        FieldNode node = details.selectedField().orElse(null);
        if (node == null || node.field().encoding() == Encoding.NONE) {
            navigator.notices.hint("Select a field that has a value of its own.");
            return;
        }
        Field field = node.field();
        openPrompt.accept(new Prompt(field.name() + ":", field.encoding().spell(field.value()), typed -> {
            try {
                proxy.edit(
                        held,
                        node.path(),
                        FieldEdit.apply(held.frame().bytes(), held.content().fields(), node.path(), typed));
                navigator.notices.hint("Edited, and still held: f forwards it.");
            } catch (IllegalArgumentException e) {
                throw new Prompt.RejectedInputException(String.valueOf(e.getMessage()), 0);
            }
        }));
    }
}

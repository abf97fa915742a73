package dgmtap.screen.tab;

import dgmtap.field.Field;
import dgmtap.field.Value;
import dgmtap.filter.Filter;
import dgmtap.protocol.Message;
import dgmtap.screen.pane.DetailPane;
import dgmtap.screen.query.FieldFilter;
import dgmtap.screen.query.FieldNode;
import dgmtap.screen.widget.Clipboard;
import dgmtap.screen.widget.KeyBinding;
import dgmtap.screen.widget.Shortcut;
import java.util.ArrayList;
import java.util.List;

/** The keys that filter on the selected field's value, and that copy it. */
final class FieldActions {
    private final Navigator navigator;
    private final Clipboard clipboard;

    FieldActions(Navigator navigator, Clipboard clipboard) {
        this.navigator = navigator;
        this.clipboard = clipboard;
    }

    /** Returns the keys for a message that has been loaded into the pane. */
    List<KeyBinding> bindings(Message message, DetailPane details) {
        boolean isInList = details.focus() == DetailPane.Focus.LIST;
        boolean wantsHex = details.focus() == DetailPane.Focus.BYTES;
        List<KeyBinding> bindings = new ArrayList<>();
        details.selectedField().map(FieldNode::field).ifPresent(field -> {
            bindings.add(new KeyBinding(
                    Shortcut.FILTER_ON_FIELD,
                    isInList ? "" : "filter on it",
                    () -> filterOn(field, message, Filter.ALL)));
            bindings.add(new KeyBinding(Shortcut.NARROW_TO_FIELD, () -> filterOn(field, message, navigator.filter())));
            bindings.add(
                    new KeyBinding(Shortcut.COPY_VALUE, isInList ? "" : "copy", () -> copy(field, message, wantsHex)));
        });
        bindings.add(new KeyBinding(
                Shortcut.COPY_FRAME,
                () -> clipboard.copy(
                        "the message's hex", message.frame().bytes().hex())));
        return bindings;
    }

    private void filterOn(Field field, Message message, Filter base) {
        FieldFilter.of(field, message, navigator.journal.protocols())
                .ifPresentOrElse(
                        filter -> navigator.filterAround(base.and(filter)),
                        () -> navigator.notices.hint("No filter can test " + field.name() + " for this value."));
    }

    private void copy(Field field, Message message, boolean wantsHex) {
        Value value = field.value();
        if (wantsHex || value instanceof Value.Group || value instanceof Value.Repeat) {
            clipboard.copy(
                    "the hex of " + field.name(),
                    message.frame().bytes().slice(field.range()).hex());
        } else {
            clipboard.copy("the value of " + field.name(), wholeText(value));
        }
    }

    /** Unlike {@link Value#display}, it neither quotes text nor shortens bytes. */
    private static String wholeText(Value value) {
        if (value instanceof Value.Blob blob) {
            return blob.bytes().hex();
        }
        return value instanceof Value.Text text ? text.text() : value.display();
    }
}

package dgmtap.proxy.pipeline;

import dgmtap.bytes.Bytes;
import dgmtap.filter.Filter;
import dgmtap.protocol.Message;
import dgmtap.proxy.fault.BadRuleException;
import dgmtap.proxy.fault.FaultRule;
import dgmtap.stream.Alteration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Holds the messages that a filter picks, until someone decides on them from another thread. */
public final class Breakpoint {
    static final Alteration HELD = new Alteration("held it at a breakpoint", true);

    private final List<Hold> holds = new ArrayList<>();
    private volatile @Nullable Filter filter;

    /** Takes the bytes to send in place of a held message, and what to record about that. */
    interface Release {
        void accept(Bytes bytes, Alteration sequel);
    }

    private static final class Hold {
        private final String title;
        private final Function<Bytes, Message> reader;
        private final Release release;
        private final Set<String> editedFields = new LinkedHashSet<>();
        private Message message;

        Hold(Message message, Function<Bytes, Message> reader, Release release) {
            this.title = "the held " + message.type() + " from " + message.sender();
            this.message = message;
            this.reader = reader;
            this.release = release;
        }

        void forward() {
            Bytes frame = message.frame().bytes();
            String change = editedFields.isEmpty()
                    ? " unchanged"
                    : " with another " + String.join(" and ", editedFields) + ", as " + frame.hex();
            release.accept(frame, new Alteration("forwarded " + title + change, Alteration.Kind.SEQUEL));
        }
    }

    public void set(Filter picking) throws BadRuleException {
        FaultRule.requireEarly(picking);
        filter = picking;
    }

    /** Forwards all that is held, and holds no more. */
    public synchronized void clear() {
        filter = null;
        holds.forEach(Hold::forward);
        holds.clear();
    }

    boolean isSet() {
        return filter != null;
    }

    boolean picks(Message message) {
        Filter current = filter;
        return current != null && current.matches(message);
    }

    synchronized void hold(Message message, Function<Bytes, Message> reader, Release release) {
        Hold hold = new Hold(message, reader, release);
        if (isSet()) {
            holds.add(hold);
        } else {
            hold.forward();
        }
    }

    public synchronized int heldCount() {
        return holds.size();
    }

    public synchronized Optional<Message> oldest() {
        return holds.stream().findFirst().map(hold -> hold.message);
    }

    public synchronized void edit(Message held, String field, Bytes frame) {
        find(held).filter(hold -> !frame.equals(held.frame().bytes())).ifPresent(hold -> {
            hold.message = hold.reader.apply(frame);
            hold.editedFields.add(field);
        });
    }

    public synchronized void forward(Message held) {
        find(held).filter(holds::remove).ifPresent(Hold::forward);
    }

    public synchronized void drop(Message held) {
        find(held)
                .filter(holds::remove)
                .ifPresent(hold -> hold.release.accept(
                        Bytes.EMPTY, new Alteration("dropped " + hold.title, Alteration.Kind.SEQUEL)));
    }

    private Optional<Hold> find(Message held) {
        return holds.stream().filter(hold -> hold.message.equals(held)).findFirst();
    }
}

package dgmtap.proxy.fault;

import dgmtap.bytes.Bytes;
import dgmtap.filter.Filter;
import dgmtap.protocol.Message;
import dgmtap.stream.Alteration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Holds the messages that a filter picks, until the user decides on them. Any thread may call its public methods. */
public final class Breakpoint {
    public static final Alteration HELD = new Alteration("held it at a breakpoint", true);

    private final List<Hold> holds = new ArrayList<>();
    private volatile @Nullable Filter filter;

    /** Takes the bytes to send in place of a held message, and what to record about that. */
    public interface Release {
        void accept(Bytes bytes, Alteration outcome);
    }

    private static final class Hold {
        private final String title;
        private final Function<Bytes, Message> decoder;
        private final Release release;
        private final Set<String> editedFields = new LinkedHashSet<>();
        private Message message;

        Hold(Message message, Function<Bytes, Message> decoder, Release release) {
            this.title = "the held " + message.type() + " from " + message.sender();
            this.message = message;
            this.decoder = decoder;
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

    /**
     * Holds the messages that match this filter from now on.
     *
     * @throws BadRuleException if the filter needs a verdict, which a message gets only after it is forwarded
     */
    public void set(Filter picking) throws BadRuleException {
        FaultRule.requireKnownBeforeForwarding(picking);
        filter = picking;
    }

    /** Forwards all that is held, and holds no more. */
    public synchronized void clear() {
        filter = null;
        holds.forEach(Hold::forward);
        holds.clear();
    }

    public boolean isSet() {
        return filter != null;
    }

    /** Whether its filter mentions this name. */
    public boolean uses(String name) {
        Filter current = filter;
        return current != null && current.uses(name);
    }

    public boolean picks(Message message) {
        Filter current = filter;
        return current != null && current.matches(message);
    }

    /** Keeps a message until the user decides. The decoder makes a message of edited bytes. */
    public synchronized void hold(Message message, Function<Bytes, Message> decoder, Release release) {
        Hold hold = new Hold(message, decoder, release);
        if (isSet()) {
            holds.add(hold);
        } else {
            hold.forward();
        }
    }

    public synchronized int heldCount() {
        return holds.size();
    }

    /** The message that has been held longest, with any edits. */
    public synchronized Optional<Message> oldest() {
        return holds.stream().findFirst().map(hold -> hold.message);
    }

    /** Replaces the bytes of a held message, after an edit of this field. It stays held. */
    public synchronized void edit(Message held, String field, Bytes frame) {
        find(held).filter(hold -> !frame.equals(held.frame().bytes())).ifPresent(hold -> {
            hold.message = hold.decoder.apply(frame);
            hold.editedFields.add(field);
        });
    }

    /** Does nothing if the message is not held, or has been edited since it was looked up. */
    public synchronized void forward(Message held) {
        find(held).filter(holds::remove).ifPresent(Hold::forward);
    }

    /** Does nothing if the message is not held, or has been edited since it was looked up. */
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

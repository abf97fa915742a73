package dgmtap.screen.tab;

import dgmtap.bytes.Bytes;
import dgmtap.filter.Filter;
import dgmtap.protocol.Message;
import java.util.Optional;

/** A proxy's breakpoint, and the messages that it holds, oldest first. */
public interface BreakpointControl {
    /** Returns why it cannot pick messages by this filter, if it cannot. */
    Optional<String> setBreakpoint(Filter filter);

    /** Forwards all that is held, and holds no more. */
    void clear();

    int heldCount();

    /** As it will be forwarded, with any edits. */
    Optional<Message> oldestHeld();

    /** Gives a message that {@link #oldestHeld} returned other bytes, in which the field has been changed. */
    void edit(Message held, String field, Bytes frame);

    void forward(Message held);

    void drop(Message held);
}

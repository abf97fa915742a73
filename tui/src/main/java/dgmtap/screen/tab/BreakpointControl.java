package dgmtap.screen.tab;

import dgmtap.bytes.Bytes;
import dgmtap.filter.Filter;
import dgmtap.protocol.Message;
import java.util.Optional;

/**
 * What the Held tab needs from a proxy: its breakpoint, and the messages that the breakpoint holds. All methods are
 * called on the display's thread.
 */
public interface BreakpointControl {
    /** Holds every later message that matches. Returns empty, or the reason why this filter cannot be used. */
    Optional<String> setBreakpoint(Filter filter);

    /** Removes the breakpoint, and forwards all held messages. */
    void clear();

    int heldCount();

    /** Returns the message that has been held longest, with any edits applied. */
    Optional<Message> oldestHeld();

    /**
     * Replaces the bytes of a message, which stays held.
     *
     * @param held a message that {@link #oldestHeld} returned
     * @param field the path of the field that was changed
     * @param frame the whole new frame
     */
    void edit(Message held, String field, Bytes frame);

    /** Sends on a message that {@link #oldestHeld} returned. */
    void forward(Message held);

    /** Discards a message that {@link #oldestHeld} returned. */
    void drop(Message held);
}

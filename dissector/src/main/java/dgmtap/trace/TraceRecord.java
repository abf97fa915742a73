package dgmtap.trace;

import com.google.gson.JsonParseException;
import dgmtap.finding.Finding;
import dgmtap.protocol.FrameEvent;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One record of a trace: its plain members, and its two arrays, whose elements were converted as they were read. */
record TraceRecord(Members members, Elements<Event> events, Elements<Finding> findings) {
    record Event(String protocol, FrameEvent event) {}

    /**
     * The elements of an array. Keys come in any order, so an array is read before it is known whether this kind of
     * record has a use for it. An invalid element therefore fails only the one who asks for the list.
     */
    record Elements<T>(List<T> valid, @Nullable String problem) {
        static <T> Elements<T> none() {
            return new Elements<>(List.of(), null);
        }

        List<T> list() {
            if (problem != null) {
                throw new JsonParseException(problem);
            }
            return valid;
        }
    }
}

package dgmtap.trace;

import com.google.gson.JsonParseException;
import dgmtap.finding.Finding;
import dgmtap.protocol.FrameEvent;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One record of a trace: its plain members, and its arrays of events, findings and source files, already converted. */
record TraceRecord(
        JsonObjectReader members,
        Elements<Event> events,
        Elements<Finding> findings,
        Elements<DefinitionJson.SourceFile> sources) {
    record Event(String protocol, FrameEvent event) {}

    /**
     * The converted elements of an array. Keys come in any order, so an array may be read before the record's kind is
     * known. An invalid element is therefore an error only when {@link #list} is called.
     *
     * @param problem what was wrong with the array; null if nothing was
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

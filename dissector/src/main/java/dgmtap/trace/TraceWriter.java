package dgmtap.trace;

import com.google.gson.stream.JsonWriter;
import dgmtap.analysis.AnalysisListener;
import dgmtap.analysis.Summary;
import dgmtap.filter.Filter;
import dgmtap.finding.Finding;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Message;
import dgmtap.protocol.Protocol;
import dgmtap.stream.Moment;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;

/**
 * Writes the results of an analysis as a trace, while they arrive. A failure to write is thrown as
 * {@link UncheckedIOException}. It does not flush or close the writer, and is not thread-safe.
 */
public final class TraceWriter implements AnalysisListener {
    /**
     * Events such as gaps and closes have no record of their own. They are attached to the next message, to a finding
     * about the capture, or to the summary. Once more than this many are waiting, they are attached to any finding.
     */
    private static final int MAX_WAITING_EVENTS = 1000;

    private final Writer out;
    private final Layout layout;
    private Filter filter;
    private final List<SafeJson.Body> events = new ArrayList<>();
    private long messageCount;

    /** How the records are arranged in the file. */
    public enum Layout {
        /** One record a line. */
        LINES("", "\n", ""),
        /** The same records in one array. */
        DOCUMENT("[\n", ",\n", "]\n");

        private final String opening;
        private final String separator;
        private final String closing;

        Layout(String opening, String separator, String closing) {
            this.opening = opening;
            this.separator = separator;
            this.closing = closing;
        }
    }

    /** Writes the header. Only the messages and findings that match {@code filter} will be written. */
    public TraceWriter(Writer out, Layout layout, Filter filter) {
        this(out, layout, filter, List.of());
    }

    /** Also puts the {@link Definition} of each protocol that has one into the header. */
    public TraceWriter(Writer out, Layout layout, Filter filter, List<Protocol> protocols) {
        this.out = out;
        this.layout = layout;
        this.filter = filter;
        emit(layout.opening);
        record("header", layout.separator, json -> {
            json.name("format").value(TraceFormat.NAME).name("version").value(TraceFormat.VERSION);
            if (!filter.text().isEmpty()) {
                json.name("filter").value(filter.text());
            }
            DefinitionJson.write(json, protocols);
        });
    }

    @Override
    public void started(Moment first) {
        filter = filter.startingAt(first);
    }

    @Override
    public void message(Message message) {
        if (filter.matches(message)) {
            messageCount++;
            record("message", layout.separator, json -> {
                MessageJson.write(json, message);
                writeEvents(json);
            });
            message.findings().forEach(this::writeFinding);
        }
    }

    @Override
    public void finding(Finding finding) {
        if (filter.matches(finding)) {
            writeFinding(finding);
        }
    }

    @Override
    public void event(String protocol, FrameEvent event) {
        // Events are needed only to check a trace again, which is never done with a filtered one.
        if (filter.text().isEmpty()) {
            events.add(json -> EventJson.write(json, protocol, event));
        }
    }

    /** Returns how many messages have been written. */
    public long messageCount() {
        return messageCount;
    }

    /** Writes the summary, which is the last record. */
    public void finish(Summary summary) {
        record("summary", "\n" + layout.closing, json -> {
            SummaryJson.write(json, summary);
            writeEvents(json);
        });
    }

    private void writeFinding(Finding finding) {
        record("finding", layout.separator, json -> {
            FindingJson.write(json, finding);
            if (finding.place().connection() == null || events.size() > MAX_WAITING_EVENTS) {
                writeEvents(json);
            }
        });
    }

    private void writeEvents(JsonWriter json) throws IOException {
        if (!events.isEmpty()) {
            json.name("events").beginArray();
            for (SafeJson.Body event : events) {
                event.write(json);
            }
            json.endArray();
            events.clear();
        }
    }

    private void record(String kind, String ending, SafeJson.Body members) {
        emit(SafeJson.object("", json -> members.write(json.name("record").value(kind))) + ending);
    }

    private void emit(String text) {
        try {
            out.write(text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

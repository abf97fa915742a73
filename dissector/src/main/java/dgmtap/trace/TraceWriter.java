package dgmtap.trace;

import com.google.gson.stream.JsonWriter;
import dgmtap.analysis.AnalysisListener;
import dgmtap.analysis.Summary;
import dgmtap.filter.Filter;
import dgmtap.finding.Finding;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Message;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;

/** Writes a trace as results come. A failure to write is thrown as {@link UncheckedIOException}. */
public final class TraceWriter implements AnalysisListener {
    /** Events ride on the next message, or on what ends the trace. So many of them without one ride on a finding. */
    private static final int MAX_WAITING_EVENTS = 1000;

    private final Writer out;
    private final Layout layout;
    private final Filter filter;
    private final List<SafeJson.Body> events = new ArrayList<>();
    private long messageCount;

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

    public TraceWriter(Writer out, Layout layout, Filter filter) {
        this.out = out;
        this.layout = layout;
        this.filter = filter;
        emit(layout.opening);
        record("header", layout.separator, json -> {
            json.name("format").value(TraceFormat.NAME).name("version").value(TraceFormat.VERSION);
            if (!filter.text().isEmpty()) {
                json.name("filter").value(filter.text());
            }
        });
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
        // A filtered trace is never judged again, so it has no use for them.
        if (filter.text().isEmpty()) {
            events.add(json -> EventJson.write(json, protocol, event));
        }
    }

    public long messageCount() {
        return messageCount;
    }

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

package dgmtap.journal;

import dgmtap.analysis.Analysis;
import dgmtap.analysis.AnalysisListener;
import dgmtap.analysis.Summary;
import dgmtap.dgmt.DgmtProtocol;
import dgmtap.dgmt.check.DgmtOptions;
import dgmtap.finding.Finding;
import dgmtap.input.Input;
import dgmtap.protocol.Content;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Insight;
import dgmtap.protocol.Message;
import dgmtap.protocol.Protocol;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** The results of analysing the project's sample captures. Each is analysed once, and shared by all tests. */
public final class SampleCaptures {
    public static final List<Protocol> PROTOCOLS = List.of(new DgmtProtocol(DgmtOptions.DEFAULTS));
    private static final Map<String, Analysed> CACHE = new ConcurrentHashMap<>();

    private SampleCaptures() {}

    private record Analysed(List<Entry> entries, Summary summary) {}

    /** Returns a new, finished journal of a sample. */
    public static Journal journalOf(String sample) {
        Journal journal = new Journal(PROTOCOLS, Long.MAX_VALUE);
        entries(sample).forEach(entry -> entry.replay(journal));
        journal.finish(CACHE.get(sample).summary());
        return journal;
    }

    public static List<Entry> entries(String sample) {
        return CACHE.computeIfAbsent(sample, SampleCaptures::analyse).entries();
    }

    private static Analysed analyse(String sample) {
        List<Entry> entries = new ArrayList<>();
        Analysis analysis = new Analysis(PROTOCOLS, new AnalysisListener() {
            @Override
            public void message(Message message) {
                entries.add(new Entry.MessageEntry(message));
            }

            @Override
            public void finding(Finding finding) {
                entries.add(new Entry.FindingEntry(finding));
            }

            @Override
            public void event(String protocol, FrameEvent event) {
                entries.add(new Entry.EventEntry(protocol, event, false));
            }

            @Override
            public boolean wantsInsights() {
                return true;
            }
        });
        try (InputStream in = Files.newInputStream(Path.of(System.getProperty("dgmtap.root"), "captures", sample))) {

            Summary summary = Input.open(in).readInto(analysis);
            return new Analysed(List.copyOf(entries), summary);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static List<Message> messages(String sample) {
        return entries(sample).stream()
                .flatMap(entry -> entry instanceof Entry.MessageEntry messageEntry
                        ? Stream.of(messageEntry.message())
                        : Stream.empty())
                .toList();
    }

    /** Copies a message with another sender and other insights, and with other content unless that is null. */
    public static Message altered(Message message, String sender, Content content, Insight... insights) {
        return new Message(
                message.frame(),
                message.protocol(),
                message.revision(),
                message.type(),
                sender,
                message.recipient(),
                content == null ? message.content() : content,
                message.signature(),
                message.hashes(),
                message.findings(),
                List.of(insights));
    }
}

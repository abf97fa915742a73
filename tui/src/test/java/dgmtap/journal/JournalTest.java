package dgmtap.journal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.analysis.Analysis;
import dgmtap.analysis.Summary;
import dgmtap.bytes.ByteRange;
import dgmtap.dgmt.wire.DgmtContent;
import dgmtap.field.Field;
import dgmtap.field.Value;
import dgmtap.input.Input;
import dgmtap.protocol.Insight;
import dgmtap.protocol.Message;
import dgmtap.trace.TraceWriter;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JournalTest {
    private static Message withReferencesOnly(Message message) {
        return SampleCaptures.altered(
                message,
                message.sender(),
                null,
                message.insights(Insight.Reference.class).toArray(Insight[]::new));
    }

    private static List<Message> messagesOf(Journal journal) {
        return LongStream.range(journal.first(), journal.end())
                .mapToObj(journal::get)
                .flatMap(entry -> entry instanceof Entry.MessageEntry messageEntry
                        ? Stream.of(withReferencesOnly(messageEntry.message()))
                        : Stream.empty())
                .toList();
    }

    private static Journal reopen(Journal journal) throws IOException {
        StringWriter text = new StringWriter();
        new TraceExport(journal).write(text, TraceWriter.Layout.LINES);
        Journal again = new Journal(SampleCaptures.PROTOCOLS, Long.MAX_VALUE);
        again.finish(Input.open(new ByteArrayInputStream(text.toString().getBytes(UTF_8)))
                .readInto(new Analysis(SampleCaptures.PROTOCOLS, again)));
        return again;
    }

    @ParameterizedTest
    @ValueSource(strings = {"clean-game.pcapng", "buggy-client.pcap", "revision-1.1.pcap"})
    void messagesComeOutOfCompressedBlocksAsTheyWentIn(String sample) throws IOException {
        Journal journal = new Journal(SampleCaptures.PROTOCOLS, Long.MAX_VALUE);
        List<Message> sent = new ArrayList<>();
        while (sent.size() < 600) {
            sent.addAll(SampleCaptures.messages(sample));
        }
        Message first = sent.get(0);
        Field secret = new Field("decrypted", new ByteRange(0, 1), new Value.Text("hunter2"));
        sent.add(
                0,
                SampleCaptures.altered(
                        first, "Eve", new DgmtContent(((DgmtContent) first.content()).decoded(), List.of(secret))));
        sent.forEach(journal::message);

        assertThat(messagesOf(journal))
                .isEqualTo(sent.stream().map(JournalTest::withReferencesOnly).toList());
    }

    @Test
    void aLongSessionStaysBoundedAndKeepsCounting() throws IOException {
        Journal journal = new Journal(SampleCaptures.PROTOCOLS, 500_000);
        List<Message> game = SampleCaptures.messages("cheater.pcap");
        for (int i = 0; i < 100; i++) {
            game.forEach(journal::message);
        }

        assertThat(journal.summary().messages()).isEqualTo(100L * game.size());
        assertThat(journal.end() - journal.first()).isBetween(1000L, 5000L);
        PositionList rows = journal.filtered().rows();
        assertThat(rows.endRow() - rows.firstRow()).isEqualTo(journal.end() - journal.first());
        assertThat(journal.games().all().get(0).firstPosition()).isGreaterThan(journal.first() - game.size());
    }

    @Test
    void aWholeExportGivesTheSameSummaryWhenCheckedAgain() throws IOException {
        Journal journal = SampleCaptures.journalOf("cheater.pcap");

        assertThat(reopen(journal).summary()).isEqualTo(journal.summary());
    }

    @Test
    void anExportOfAPartKeepsItsVerdicts() throws IOException {
        Journal journal = new Journal(SampleCaptures.PROTOCOLS, Long.MAX_VALUE);
        SampleCaptures.messages("cheater.pcap").subList(0, 100).forEach(journal::message);

        Summary summary = reopen(journal).summary();

        assertThat(summary.signatures()).isEqualTo(journal.summary().signatures());
        assertThat(summary.findings()).extracting(group -> group.first().code()).containsExactly("trace-partial");
    }
}

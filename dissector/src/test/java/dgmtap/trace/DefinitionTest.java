package dgmtap.trace;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.analysis.Analysis;
import dgmtap.bytes.Bytes;
import dgmtap.field.Cursor;
import dgmtap.filter.Filter;
import dgmtap.protocol.Port;
import dgmtap.protocol.Protocol;
import dgmtap.protocol.Vocabulary;
import dgmtap.simple.DatagramProtocol;
import dgmtap.simple.Origin;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DefinitionTest {
    private static final class Defined extends DatagramProtocol implements Definition.Source {
        private final Definition definition;

        Defined(String name, Map<String, String> sources) {
            super(name, Vocabulary.ofTypes("SAMPLE").with(Vocabulary.Kind.NUMBER, "count", "level", "peak"));
            this.definition = new Definition(name, sources);
        }

        @Override
        public Definition definition() {
            return definition;
        }

        @Override
        public List<Port> ports() {
            return List.of(Port.udp(2));
        }

        @Override
        protected void decode(Cursor in, Origin origin) {
            in.identify("SAMPLE");
            in.varint("count");
            in.f32("level");
            in.f32("peak");
        }
    }

    private static List<Definition> read(String trace) throws IOException {
        return new TraceRecords(new StringReader(trace)).definitions();
    }

    private static String header(Protocol... protocols) {
        StringWriter text = new StringWriter();
        TraceWriter trace = new TraceWriter(text, TraceWriter.Layout.LINES, Filter.ALL, List.of(protocols));
        assertThat(trace.messageCount()).isZero();
        return text.toString();
    }

    @Test
    void theHeaderKeepsEachFileInOrderAndIsSafeToPrint() throws IOException {
        Map<String, String> sources = new LinkedHashMap<>();
        sources.put("z.ksy", "meta:\n\033[2J");
        sources.put("a.ksy", "");

        String header = header(new Defined("one", sources));

        assertThat(header).doesNotContain("\033");
        assertThat(read(header).get(0).sources()).containsExactlyEntriesOf(sources);
    }

    @Test
    void aDefinitionThatIsTooLargeIsLeftOut() throws IOException {
        String header =
                header(new Defined("big", Map.of("a", "x".repeat(2 << 20))), new Defined("small", Map.of("b", "")));

        assertThat(read(header)).extracting(Definition::name).containsExactly("small");
    }

    @ParameterizedTest
    @ValueSource(strings = {"7", "{}", "[7]", "[{\"protocol\":[]}]", "[{\"protocol\":\"a\",\"file\":\"b\"}]"})
    void invalidDefinitionsAreIgnored(String json) throws IOException {
        assertThat(read("{\"format\":\"dgmtap-trace\",\"version\":1,\"definitions\":" + json + "}"))
                .isEmpty();
    }

    @Test
    void numbersStayExactInTracesAndFilters() throws Exception {
        List<Protocol> protocols = List.of(new Defined("one", Map.of()));
        Filter filter =
                Filter.parse("count > 18446744073709551614 && level == 0.1 && level < 1 && !(peak > 0)", protocols);
        StringWriter text = new StringWriter();
        Analysis analysis = new Analysis(protocols, new TraceWriter(text, TraceWriter.Layout.LINES, filter));

        Bytes sample = Bytes.fromHex("ffffffffffffffffff01" + "3dcccccd" + "7fc00000");
        analysis.streams()
                .datagram(Endpoint.parse("10.0.0.1:1"), Endpoint.parse("10.0.0.2:2"), sample, new Moment(0, 1));

        assertThat(text.toString()).contains("{\"count\":18446744073709551615,\"level\":0.1,\"peak\":\"NaN\"}");
    }
}

package dgmtap.cli.commands;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dgmtap.cli.testing.Run;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a user of tshark types. */
class TsharkHabitsTest {
    private static final Path GAME = Run.ROOT.resolve("captures/cheater.pcap");
    private static final Path RTYPE = Run.ROOT.resolve("captures/rtype.pcap");

    private static Run run(Path file, String words, String... more) {
        return Run.of(Stream.of(new Object[] {"-r", file}, words.split(" "), more)
                .flatMap(Stream::of)
                .toArray());
    }

    @Test
    void aFileOrAnOptionWithoutACommandMeansRead() {
        Run read = Run.of("read", RTYPE);
        assertThat(read.out()).contains("AUTH_ACK");
        assertThat(List.of(Run.of(RTYPE), Run.of("-nr", RTYPE, "-l", "-T", "text"), Run.of("read", "-r", RTYPE)))
                .containsOnly(read);
        assertThat(Run.of("check", "-r", RTYPE)).isEqualTo(Run.of("check", RTYPE));
    }

    @Test
    void helpIsACommand() {
        assertThat(Run.of("help", "read").out()).contains("Usage: dgmtap read");
        assertThat(Run.of("help")).isEqualTo(Run.of("--help"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            chek game.pcap                          | did you mean check?
            help raed                               | did you mean read?
            missing.pcap                            | cannot read missing.pcap
            -Y tcp                                  | Missing required parameter: 'FILE'
            -r x.pcap -c 0                          | -c must be at least 1
            -r x.pcap -T fields                     | needs a field
            -r x.pcap -e type                       | -e needs -T fields
            -r x.pcap -T fields -e tcp.prot         | did you mean tcp.port?
            -r x.pcap -T fields -e type -E head=y   | there are header,
            -r x.pcap -T json --format csv          | give one of them
            -r x.pcap -d 7000                       | as in tcp.port==7000,dgmt
            -r x.pcap -d tcp.port==9-8,dgmt         | must hold at least one
            -r x.pcap -d tcp.port==7000,gopher      | there is no protocol "gopher"
            """)
    void aMistakeIsExplained(String words, String explanation) {
        Run run = Run.of(Stream.of(words.split(" "))
                .map(word -> word.equals("x.pcap") ? RTYPE : word)
                .toArray());
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(explanation);
    }

    @Test
    void theCountIsOfPacketsAndItsCutAccusesNobody() {
        assertThat(run(RTYPE, "-c 8 -T fields -e frame.number").out()).isEqualTo("4\n6\n8\n");
        for (int count : List.of(5, 37, 120)) {
            Run check = Run.of("check", GAME, "-c", count, "--fail-on", "warning", "--format", "json");
            assertThat(check.status()).isZero();
            assertThat(check.json().get("packets").getAsInt()).isEqualTo(count);
        }
    }

    @ParameterizedTest
    @CsvSource({"tcp.port==1379", "tcp.port==1370-1379", "tcp.port==1378:2"})
    void aPortIsDecodedAsTold(String ports) {
        assertThat(run(GAME, "-c 20 -d " + ports + ",rtype")).isEqualTo(run(GAME, "-c 20 --decode-as tcp/1379=rtype"));
    }

    @Test
    void aTypeHasItsNumberInEveryProtocol() {
        String fields = "-T fields -e type -E separator=/s -e ";
        assertThat(run(GAME, fields + "dgmt.type -c 4").out()).isEqualTo("HELLO_FROM_CLIENT 0\n");
        assertThat(run(RTYPE, fields + "rtype.type -Y type==0x30").out()).startsWith("AUTH_ERROR 48\n");
        Path dominate = Run.ROOT.resolve("captures/dominate.pcap");
        assertThat(run(dominate, "-T fields -e dominate.type").out())
                .containsPattern("\\d")
                .isEqualTo(run(dominate, "-T fields -e opcode -E occurrence=f").out());
    }

    @Test
    void wholeJsonHasALayerForTheProtocol() {
        JsonArray rows =
                JsonParser.parseString(run(RTYPE, "-c 4 -T json").out()).getAsJsonArray();
        JsonObject layers =
                rows.get(0).getAsJsonObject().getAsJsonObject("_source").getAsJsonObject("layers");
        assertThat(layers.keySet()).containsExactly("frame", "ip", "tcp", "dgmtap", "rtype");
        assertThat(layers.getAsJsonObject("rtype").get("rtype.login").getAsString())
                .isEqualTo("9lives");
    }

    @Test
    void fieldsAndFiltersAgreeWithTshark() throws IOException {
        assumeTrue(Run.isInstalled("tshark"), "tshark is not installed");
        String words = "-T fields -E header=y -E separator=; -E quote=d -E aggregator=/s -e frame.number"
                + " -e frame.time_relative -e frame.time_epoch -e ip.addr -e ip.src -e tcp.port -e tcp.dstport"
                + " -e udp.port -e tcp.stream -Y";
        String filter = "(udp || tcp.stream in {1..2}) && ip.src == 10.0.0.0/8 && frame.time_relative > 0.01";
        List<String> ours = run(RTYPE, words, filter).out().lines().distinct().toList();
        List<String> theirs = tshark(words, "(" + filter + ") && (udp || tcp.len > 0)")
                .lines()
                .toList();
        assertThat(ours).hasSizeGreaterThan(10).isEqualTo(theirs);
    }

    @Test
    void jsonAgreesWithTshark() throws IOException {
        assumeTrue(Run.isInstalled("tshark"), "tshark is not installed");
        String words = "-c 8 -T json -e tcp.port -e udp.port -e frame.number -Y";
        String filter = "frame.number in {4, 6}";
        assertThat(JsonParser.parseString(run(RTYPE, words, filter).out()))
                .isEqualTo(JsonParser.parseString(tshark(words, filter)));
    }

    private static String tshark(String words, String filter) throws IOException {
        return Run.toEnd(new ProcessBuilder(Stream.of(
                                Stream.of("tshark", "-r", RTYPE.toString()),
                                Stream.of(words.split(" ")),
                                Stream.of(filter))
                        .flatMap(each -> each)
                        .toList()))
                .out();
    }
}

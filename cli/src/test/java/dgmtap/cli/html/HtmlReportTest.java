package dgmtap.cli.html;

import static dgmtap.cli.html.Captures.dgmt;
import static dgmtap.cli.html.Captures.hex;
import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.cli.testing.Run;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HtmlReportTest {
    private static final Path CHEATER = Run.ROOT.resolve("captures/cheater.pcap");
    private static final Path CLEAN = Run.resource("clean.pcap");
    private static final String HELLO = dgmt(0x00, hex("01020003"));

    @TempDir
    Path folder;

    private static String page(Object... inputs) {
        Object[] arguments = Arrays.copyOf(new Object[] {"check", "--format", "html"}, 3 + inputs.length);
        System.arraycopy(inputs, 0, arguments, 3, inputs.length);
        return Run.of(arguments).out().split("<body>")[1];
    }

    private static String verdictOf(String page) {
        return page.split("</?h1>")[1].replaceAll("<[^>]*>", "");
    }

    private static String findingsOf(String page) {
        return page.substring(page.indexOf("<article"), page.lastIndexOf("</article>"));
    }

    @Test
    void aFileAPipeAndATraceShowTheSameFindingsWithTheirEvidence() throws IOException {
        String page = page(CHEATER);
        Path trace = folder.resolve("game.jsonl");
        Run.of("read", CHEATER, "--format", "ndjson", "-o", trace);
        Run pipe = Run.with(
                new ByteArrayInputStream(Files.readAllBytes(CHEATER)),
                false,
                Map.of(),
                "check",
                "-",
                "--format",
                "html");

        assertThat(verdictOf(page)).endsWith(" broke the protocol");
        assertThat(findingsOf(page))
                .contains("Usual fix", "<mark", "Evidence: ", "<bdi class=\"differs\">", "<tr class=\"evidence\">")
                .isEqualTo(findingsOf(pipe.out()))
                .isEqualTo(findingsOf(page(trace)));
        assertThat(page).contains("Section 4.3 of ").doesNotContain("the protocol's specification");
        assertThat(page).contains("<svg").doesNotContain(CHEATER.getParent().toString());
    }

    @Test
    void onlyAWholeCheckIsAPass() throws IOException {
        byte[] whole = Files.readAllBytes(CLEAN);
        Path cut = Files.write(folder.resolve("cut.pcap"), Arrays.copyOf(whole, whole.length - 5));

        assertThat(verdictOf(page(CLEAN))).isEqualTo("No faults were found");
        assertThat(verdictOf(page(cut))).isEqualTo("The check is incomplete");
        assertThat(verdictOf(page(CLEAN, "-c", 30))).isEqualTo("The check is incomplete");
        assertThat(verdictOf(page(Captures.write(folder.resolve("other.pcapng"), "what is this?"))))
                .isEqualTo("Nothing was checked");
    }

    @Test
    void severalFilesAreNamedWithoutTheirFolders() throws IOException {
        Path one = Files.createDirectory(folder.resolve("client host")).resolve("game.pcapng");
        Path other = Files.createDirectory(folder.resolve("server host")).resolve("game.pcapng");

        assertThat(page(Captures.write(one, HELLO, dgmt(0x7e, "")), Files.copy(CLEAN, other)))
                .contains("on game.pcapng, game.pcapng (2)", "packet 6 of game.pcapng")
                .doesNotContain(" host/", folder.toString());
    }

    @Test
    void theSequenceHasTheNearestMessagesOnBothSides() throws IOException {
        Path capture = Captures.write(
                folder.resolve("redis.pcapng"),
                "GET k1\r\nGET k2\r\nGET k3\r\nGET k4\r\nGET k5\r\n",
                "<?oops\r\n",
                "GET k6\r\nGET k7\r\nGET k8\r\nGET k9\r\n");

        assertThat(page(capture, "--plugin", "redis", "--decode-as", Captures.PORT + "=redis")
                        .split("</article>")[0])
                .containsSubsequence("k2", "k5", "<tr class=\"own\">", "k6", "k8")
                .doesNotContain("k1", "k9");
    }

    @Test
    void manyFindingsAndLongFramesMakeASmallPage() throws IOException {
        Path many = Captures.write(folder.resolve("many.pcapng"), 500, HELLO, dgmt(0x7e, ""));
        Path large = Captures.write(folder.resolve("large.pcapng"), dgmt(0x00, hex("01020003") + "\1".repeat(60_000)));

        assertThat(page(many)).contains("more findings.").hasSizeLessThan(300_000);
        assertThat(page(large)).contains("bytes left out").hasSizeLessThan(30_000);
    }

    @ParameterizedTest
    @ValueSource(strings = {"text", "json", "junit", "html"})
    void everyFormatGoesToAFileWithItsStatusAndNeverOverItsInput(String format) throws IOException {
        Path capture = Captures.write(folder.resolve("game.pcapng"), HELLO, dgmt(0x7e, ""));
        Path report = folder.resolve("report");
        Run run = Run.of("check", capture, "--format", format, "-o", report);

        assertThat(run.status()).isEqualTo(1);
        assertThat(run.out()).isEmpty();
        assertThat(Run.of("check", capture, "--format", format, "-o", capture).status())
                .isEqualTo(2);
        assertThat(Files.readString(report))
                .isEqualTo(Run.of("check", capture, "--format", format).out());
    }
}

package dgmtap.cli.commands;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dgmtap.cli.protocols.AnalysisOptions;
import dgmtap.cli.testing.Run;
import dgmtap.registry.BuiltInProtocols;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.w3c.dom.Element;

class CommandsTest {
    private static final Path CLEAN = Run.resource("clean.pcap");
    /** Escape sequences in a name and a chat; one bad signature, which is an error, and trailing bytes, a warning. */
    private static final Path HOSTILE = Run.resource("hostile.pcap");

    private static final Path KEY = Run.resource("throwaway-server-key.pem");

    @TempDir
    Path folder;

    @Test
    void checkReportsACleanGameOnOneScreen() {
        Run run = Run.of("check", CLEAN);

        assertThat(run.status()).isZero();
        assertThat(run.out()).contains("56 valid, 0 invalid", "126 matched", "│████████  │", "4 moves", "No findings.");
        assertThat(run.out().lines()).hasSizeLessThan(24);
        assertThat(run.err()).isEmpty();
    }

    @Test
    void checkPutsTheWorstFirstAndSaysWhereAndWhat() {
        Run run = Run.of("check", HOSTILE);

        assertThat(run.status()).isOne();
        assertThat(run.out())
                .containsSubsequence(
                        "error signature-invalid", "bytes 45-84, §4.2", "empty input", "warning trailing-bytes  Bob");
    }

    @Test
    void failOnChoosesWhatFails() {
        assertThat(Run.of("check", HOSTILE, "--no-verify").status()).isZero();
        assertThat(Run.of("check", HOSTILE, "--no-verify", "--fail-on", "warning")
                        .status())
                .isOne();
        assertThat(Run.of("check", CLEAN, "--fail-on", "warning").status()).isZero();
    }

    @ParameterizedTest
    @CsvSource({"error, 1", "warning, 2"})
    void junitIsWellFormedWhateverTheWireSays(String failOn, int failures) throws Exception {
        byte[] xml = Run.of("check", HOSTILE, "--format", "junit", "--fail-on", failOn)
                .out()
                .getBytes(UTF_8);

        Element suite = DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(new ByteArrayInputStream(xml))
                .getDocumentElement();

        assertThat(suite.getAttribute("failures")).isEqualTo(Integer.toString(failures));
        assertThat(suite.getElementsByTagName("failure").getLength()).isEqualTo(failures);
        assertThat(suite.getTextContent()).contains("<Eve\\x1b]0;x\\x07&>");
    }

    @Test
    void readPrintsOneAlignedLineAMessage() {
        List<String> lines = Run.of("read", CLEAN).out().lines().toList();

        assertThat(lines)
                .hasSize(Run.of("check", CLEAN, "--format", "json")
                        .json()
                        .get("messages")
                        .getAsInt());
        assertThat(lines).extracting(line -> line.indexOf(" > ")).containsOnly(33);
        assertThat(lines).anyMatch(line -> line.matches(".* Bob +> Alice +CHAT_SEND +sig ok +\"gg é 日本語 🎮\""));
    }

    @Test
    void readAddsFieldsAndBytes() {
        assertThat(Run.of("read", CLEAN, "-Y", "index == 1", "-V", "-x").out())
                .contains("7-10  protocol_version: \"1.2.0.4\"", "44 47 4d 54 00 0b 00 01  02 00 04");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "read",
                "read -V -x",
                "read --format json",
                "check",
                "check --format json",
                "check --format junit"
            })
    void wireTextNeverComesOutRaw(String command) {
        String out = Run.of(Stream.concat(Stream.of(command.split(" ")), Stream.of(HOSTILE))
                        .toArray())
                .out();

        assertThat(out).contains("Eve").doesNotContain("\033", "\007", "\u009b", "\u202e");
    }

    @Test
    void colourIsForTerminalsThatWantIt() {
        assertThat(Run.with(null, true, Map.of(), "read", CLEAN).out()).contains("\033[32m");
        assertThat(Run.with(null, true, Map.of("NO_COLOR", "1"), "read", CLEAN).out())
                .doesNotContain("\033");
    }

    @Test
    void aTraceOpensFromStandardInput() {
        byte[] trace = Run.of("read", HOSTILE, "--format", "ndjson").out().getBytes(UTF_8);

        assertThat(Run.with(new ByteArrayInputStream(trace), false, Map.of(), "check", "-", "--format", "json"))
                .isEqualTo(Run.of("check", HOSTILE, "--format", "json"));
    }

    @Test
    void aFileWithPasswordsIsPrivate() throws IOException {
        Path output = Files.writeString(folder.resolve("out.txt"), "old");

        Run.of("read", CLEAN, "--server-key", KEY, "-o", output);

        assertThat(output).content().contains("password=\"Tetris#2011\"");
        assumeTrue(folder.getFileSystem().supportedFileAttributeViews().contains("posix"), "no POSIX permissions here");
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(output)))
                .isEqualTo("rw-------");
    }

    @Test
    void aFailedReadDestroysNothing() throws IOException {
        Path capture = Files.copy(CLEAN, folder.resolve("game.pcap"));

        assertThat(Run.of("read", capture, "-o", capture).err()).contains("this command uses that file already");
        assertThat(Run.of("read", KEY, "-o", capture).status()).isEqualTo(2);
        assertThat(capture).hasSameBinaryContentAs(CLEAN);
    }

    @ParameterizedTest
    @CsvSource({
        "check nowhere.pcap, cannot read nowhere.pcap: no such file",
        "check ., it is a folder",
        "check -, cannot read standard input: it is empty",
        "check pom.xml, 'it is text, not a capture'",
        "check, Missing required parameter: 'FILE'",
        "chek x, did you mean check?",
        "check x --format yaml, 'is not one of text, json, junit'",
        "check x --revision 2, 'is not one of 1.2.0.4, 1.2.0.3'",
        "check x --server-key pom.xml, it is not an RSA private key",
        "peer --server 1 --user a, give either --create",
        "peer --server 99999 --user a --join x, 'is not [HOST:]PORT'",
        "generate -w x --players 9, '--players must be 2 to 8, not 9'",
        "generate -w x --misbehave cheat, is not one of bad-signature",
        "server --db pom.xml, 'cannot use the database pom.xml: file is not a database'",
        "proxy --listen 1379 --upstream 1379, own address",
        "proxy --listen 0 --upstream 1 --fault =>boom, is no action",
        "proxy --listen 0 --upstream 1 -w nowhere/x, cannot write nowhere/x",
        "explain sesion-id, did you mean session-id?"
    })
    void aMistakeGetsOneLineAndStatus2(String command, String cause) {
        Run run = Run.of((Object[]) command.split(" "));

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.out()).isEmpty();
        assertThat(run.err()).startsWith("dgmtap: ").contains(cause).hasLineCount(1);
    }

    @Test
    void aBadFilterIsPointedAt() {
        assertThat(Run.of("read", CLEAN, "-Y", "text == \"日\" && tpye").err().lines())
                .containsExactly(
                        "dgmtap: bad filter at column 16: there is no field \"tpye\"; did you mean type?",
                        "  text == \"日\" && tpye",
                        "                  ^");
    }

    @Test
    void anUnknownTypeListsOnlyTheTypesOfTheProtocolsInTheFile() {
        Path capture = Path.of(System.getProperty("dgmtap.root"), "captures", "rtype.pcap");

        assertThat(Run.of("read", capture, "-Y", "type == zzzzzz").err())
                .contains("type is never \"zzzzzz\"; in this traffic it is one of ")
                .doesNotContain("HELLO_FROM_CLIENT");
    }

    @Test
    void explainGivesTheRuleItsSectionAndTheFix() {
        assertThat(Run.of("explain", "equivocation").out())
                .contains("error", "section 4.3", "one Round Data", "Usual fix:");
        assertThat(Run.of("explain").out().lines())
                .hasSameSizeAs(AnalysisOptions.allRules(BuiltInProtocols.withDefaults()));
    }

    @Test
    void aReaderThatGoesAwayEndsTheRunQuietly() throws Exception {
        Process process = Run.process("read", CLEAN, "-V", "-x").start();
        process.getInputStream().close();

        assertThat(process.getErrorStream().readAllBytes()).asString().isEmpty();
        assertThat(process.waitFor()).isZero();
    }

    @Test
    void outputIsUtf8UnderAnyLocale() throws Exception {
        ProcessBuilder builder = Run.process("read", CLEAN);
        builder.environment().put("LC_ALL", "C");

        assertThat(builder.start().getInputStream().readAllBytes())
                .asString(UTF_8)
                .contains("é 日本語 🎮");
    }
}

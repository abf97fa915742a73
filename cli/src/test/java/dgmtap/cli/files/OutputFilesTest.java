package dgmtap.cli.files;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.bytes.Bytes;
import dgmtap.cli.testing.BackgroundCommand;
import dgmtap.cli.testing.Run;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** No command loses a file, and what it writes is private. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "it needs POSIX permissions and links")
class OutputFilesTest {
    private static final Path CLEAN = Run.resource("clean.pcap");
    private static final String GENERATE = "generate --protocol dominate --players 1 -w ";

    @TempDir
    Path folder;

    @BeforeEach
    void makeFiles() throws IOException {
        String pem = Files.readString(Run.resource("throwaway-server-key.pem"));
        Files.copy(CLEAN, file("game.pcap"));
        Files.writeString(file("key.pem"), pem);
        Files.writeString(file("wide.pem"), pem, StandardCharsets.UTF_16);
        Files.write(file("key.der"), Base64.getMimeDecoder().decode(pem.replaceAll("-----.*-----", "")));
        Files.writeString(file("users.db"), "SQLite format 3\0");
        Files.writeString(file("notes.txt"), "notes");
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file("game.gz")))) {
            Files.copy(CLEAN, out);
        }
        Files.createLink(file("hard"), file("notes.txt"));
        Files.createSymbolicLink(file("soft"), Path.of("notes.txt"));
        Files.createSymbolicLink(file("dangling"), Path.of("new"));
    }

    private Path file(String name) {
        return folder.resolve(name);
    }

    /** A word that begins with @ names a file in the folder. */
    private Run run(String command) {
        return Run.of(Stream.of(command.split(" "))
                .map(word -> word.startsWith("@") ? file(word.substring(1)) : word)
                .toArray());
    }

    private Map<Path, Bytes> contents() throws IOException {
        Map<Path, Bytes> contents = new TreeMap<>();
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                contents.put(file, Bytes.wrap(Files.readAllBytes(file)));
            }
        }
        return contents;
    }

    private void assertRefused(String command, String cause) throws IOException {
        Map<Path, Bytes> before = contents();
        Run run = run(command);

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(cause).hasLineCount(1);
        assertThat(contents()).isEqualTo(before);
    }

    private String mode(String name) throws IOException {
        return PosixFilePermissions.toString(Files.getPosixFilePermissions(file(name)));
    }

    @ParameterizedTest
    @CsvSource({
        "read @game.pcap --server-key @key.pem -o @key.pem, -o and --server-key name the same file",
        "read @notes.txt -o @hard, name the same file",
        "read @game.pcap --plugin @notes.txt -o @soft, name the same file",
        "sniff -i none --plugin @notes.txt --trace @./notes.txt, name the same file",
        "proxy --listen 0 --upstream 1 --server-key @notes.txt -w @soft, name the same file",
        "proxy --listen 0 --upstream 1 -w @new --trace @dangling, -w and --trace name the same file",
        "proxy --listen 0 --upstream 1 --reveal --export-key @new --trace @new, name the same file",
        "server --db @new --export-key @dangling, name the same file",
        "server --db @new --export-key @new-wal, name the same file",
        "read @game.gz -o @game.pcap, it holds a capture",
        "read @game.pcap -o @game.gz, it holds a capture",
        "read @game.pcap -o @key.pem, it holds a key",
        "read @game.pcap -o @wide.pem, it holds a key",
        "read @game.pcap -o @key.der, it holds a key",
        "read @game.pcap -o @users.db, it holds a database",
        "demo --trace @game.pcap, it holds a capture",
        "probe server 1 -w @users.db, it holds a database",
        "generate -w @key.pem, it holds a key",
        "generate -w @new --export-key @game.pcap, it holds a capture",
        "generate -w @game.pcap --export-key @nowhere/key, no such file",
        "proxy --listen 0 --upstream 1 --trace @notes.txt -w @nowhere/x, no such file",
        "proxy --listen 0 --upstream 1 --trace @notes.txt -w @notes.txt/x, cannot write",
        "proxy --listen 0 --upstream 1 --trace @notes.txt -w @., it is a folder",
        "proxy --listen 0 --upstream 1 -w @game.pcap --decode-as 1=x, there is no protocol"
    })
    void aRefusedCommandTouchesNothing(String command, String cause) throws IOException {
        assertRefused(command, cause);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "proxy --upstream 1 -w @game.pcap --trace @notes.txt --reveal --export-key @key.pem",
                "probe peer -w @game.pcap"
            })
    void aPortThatIsTakenMovesNothing(String command) throws IOException {
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            assertRefused(command + " --listen " + taken.getLocalPort(), "cannot listen");
        }
    }

    @Test
    void aServerThatCannotListenMovesNoKey() throws IOException {
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            assertThat(run("server --db @new --export-key @key.pem --listen " + taken.getLocalPort())
                            .err())
                    .contains("cannot listen");
        }
        assertThat(file("key.1.pem")).doesNotExist();
    }

    @Test
    void aServerThatIsNotThereMovesNothing() throws IOException {
        try (Socket closed = Run.closedPort()) {
            assertRefused("probe server -w @game.pcap " + closed.getLocalPort(), "cannot probe");
        }
    }

    @Test
    void filesThatTheShellOpenedCountToo() throws Exception {
        File notes = file("notes.txt").toFile();
        Process reading =
                Run.process("read", "-", "-o", notes).redirectInput(notes).start();
        Process appending = Run.process("read", notes)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(notes))
                .start();

        assertThat(reading.getErrorStream().readAllBytes()).asString().contains("name the same file");
        assertThat(appending.getErrorStream().readAllBytes()).asString().contains("standard output goes to");
        assertThat(notes).hasContent("notes");
    }

    @Test
    void oldCapturesAreMovedAsideUnderNumbers() {
        Run first = run(GENERATE + "@game.pcap");
        run(GENERATE + "@game.pcap");

        assertThat(first.err()).contains("moved the old " + file("game.pcap") + " to " + file("game.1.pcap"));
        assertThat(file("game.1.pcap")).hasSameBinaryContentAs(CLEAN);
        assertThat(file("game.2.pcap")).hasSameBinaryContentAs(file("game.pcap"));
    }

    @Test
    void aLiveCommandMovesItsRecordingAndItsTraceAside() throws Exception {
        try (BackgroundCommand proxy = new BackgroundCommand(
                "proxy", "--listen", 0, "--upstream", 1, "-w", file("game.pcap"), "--trace", file("soft"))) {
            assertThat(proxy.await("moved the old .* to (.*)")).endsWith("notes.1.txt");
            proxy.await("(listening)");
        }

        assertThat(file("game.1.pcap")).hasSameBinaryContentAs(CLEAN);
        assertThat(file("notes.1.txt")).hasContent("notes");
        assertThat(file("soft")).isSymbolicLink();
        assertThat(List.of(mode("game.pcap"), mode("notes.txt"))).containsOnly("rw-------");
    }

    @Test
    void anotherKeyIsMovedAsideButNotTheSameOne() {
        String command = "generate --players 2 --rounds 1 -w /dev/null --export-key @key.pem";

        assertThat(run(command).err()).containsOnlyOnce("moved");
        assertThat(run(command).err()).doesNotContain("moved");
        assertThat(file("key.1.pem")).hasSameBinaryContentAs(Run.resource("throwaway-server-key.pem"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"new", "dangling", "empty"})
    void aCaptureIsPrivateAndMovesNoEmptyFile(String name) throws IOException {
        Files.setPosixFilePermissions(Files.createFile(file("empty")), PosixFilePermissions.fromString("rw-rw-rw-"));

        assertThat(run(GENERATE + "@" + name).err()).startsWith("wrote");
        assertThat(mode(name)).isEqualTo("rw-------");
    }

    @ParameterizedTest
    @ValueSource(strings = {"new", "dangling", "notes.txt"})
    void aTraceOfLoginsIsPrivate(String name) throws IOException {
        Files.setPosixFilePermissions(file("notes.txt"), PosixFilePermissions.fromString("rw-r--r--"));
        run(GENERATE + "@logins.pcap");

        assertThat(run("read @logins.pcap --format ndjson -o @" + name).status())
                .isZero();
        assertThat(file(name)).content().startsWith("{").contains("\"password\"");
        assertThat(mode(name)).isEqualTo("rw-------");
    }
}

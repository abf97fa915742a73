package dgmtap.cli.extcap;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.cli.testing.Run;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InstallCommandTest {
    @TempDir
    Path home;

    private Run install() {
        return Run.with(InputStream.nullInputStream(), false, Map.of("HOME", home.toString()), "wireshark", "install");
    }

    @Test
    void saysWhatItWroteAndCanBeRunAgain() throws IOException {
        Path dissector = home.resolve(".local/lib/wireshark/plugins/dgmtap.lua");
        List<Path> scripts = List.of(
                home.resolve(".config/wireshark/extcap/dgmtap"), home.resolve(".local/lib/wireshark/extcap/dgmtap"));
        install();
        Files.writeString(dissector, "-- " + InstalledFile.MARK + "\nan older dissector");

        Run again = install();

        assertThat(again.status()).isZero();
        assertThat(again.out()).hasLineCount(3).contains("wrote " + dissector);
        assertThat(dissector).content().endsWith(Run.of("wireshark", "lua").out());
        assertThat(scripts).allSatisfy(script -> {
            assertThat(script).isExecutable();
            assertThat(again.out()).contains("wrote " + script);
        });
    }

    @Test
    void writesNothingIfAForeignFileIsInTheWay() throws IOException {
        Path foreign = Files.createDirectories(home.resolve("extcap")).resolve("dgmtap");
        Files.writeString(foreign, "mine");

        Run run = Run.of("wireshark", "install", "--dir", home);

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(foreign + " is in the way");
        assertThat(foreign).hasContent("mine");
        assertThat(home.resolve("plugins")).doesNotExist();
    }

    @Test
    void doesNotWriteThroughASymbolicLink() throws IOException {
        Path target = home.resolve("elsewhere");
        Files.createSymbolicLink(
                Files.createDirectories(home.resolve("plugins")).resolve("dgmtap.lua"), target);

        assertThat(Run.of("wireshark", "install", "--dir", home).status()).isEqualTo(2);
        assertThat(target).doesNotExist();
    }

    @Test
    void findsTheFoldersAsWiresharkDoes() throws IOException {
        assertThat(firstExtcap(Map.of("APPDATA", "/data"), true)).hasToString("/data/Wireshark/extcap");
        assertThat(firstExtcap(Map.of("WIRESHARK_CONFIG_DIR", "/c"), false)).hasToString("/c/extcap");
        assertThat(firstExtcap(Map.of("HOME", home.toString(), "XDG_CONFIG_HOME", "/x"), false))
                .hasToString("/x/wireshark/extcap");

        Path old = Files.createDirectory(home.resolve(".wireshark"));
        assertThat(firstExtcap(Map.of("HOME", home.toString()), false)).isEqualTo(old.resolve("extcap"));
    }

    private static Path firstExtcap(Map<String, String> environment, boolean isWindows) {
        return WiresharkFolders.ofUser(environment, isWindows).extcaps().get(0).path();
    }

    @Test
    void theShellScriptPassesOddPathsUnchanged() throws IOException {
        Path java = home.resolve("it's \"$HOME\" `a` \\ java");
        new InstalledFile(java, "", "#!/bin/sh\nprintf '%s\\n' \"$@\"\n", true).write();
        String jar = "/a b/'c'/$(d)/%s.jar";
        String script = new ExtcapScript(java.toString(), List.of("-jar", jar)).forShell();

        Run run = Run.toEnd(new ProcessBuilder("sh", "-c", script, "dgmtap", "--fifo", "a b"));

        assertThat(run.out().lines()).containsExactly("-jar", jar, "wireshark", "extcap", "--fifo", "a b");
    }

    @Test
    void theShellScriptAnswersQueriesAsTheCommandDoes() throws IOException {
        String script = new ExtcapScript("/bin/false", List.of()).forShell();
        for (ExtcapQuery query : ExtcapQuery.values()) {
            Run run = Run.toEnd(new ProcessBuilder("sh", "-c", script, "dgmtap", query.option));

            assertThat(run).isEqualTo(Run.of("wireshark", "extcap", query.option, "--extcap-version=4.0"));
        }
    }

    @Test
    void theBatchFileEscapesPercentSigns() {
        assertThat(new ExtcapScript("C:\\j", List.of("-jar", "C:\\100% & more\\d.jar")).forWindows())
                .endsWith("\"%java%\" \"-jar\" \"C:\\100%% & more\\d.jar\" wireshark extcap %*\r\n");
    }
}

package dgmtap.cli.console;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.bytes.Bytes;
import dgmtap.cli.testing.Run;
import dgmtap.cli.testing.Tmux;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TerminalTest {
    private static final String USUAL_MODES = "0 0 1 1";

    @TempDir
    Path folder;

    @Test
    void theViewerTakesKeysClicksAndResizesAndSuspendsAndRestoresTheTerminal() throws Exception {
        try (Tmux tmux = new Tmux(folder)) {
            tmux.start("view", Run.resource("hostile.pcap"));
            tmux.await("1 error");
            assertThat(tmux.modes()).isEqualTo("1 1 0 0");

            tmux.run("resize-window", "-x", "160", "-y", "50");
            tmux.press("n");
            tmux.await("ERROR +CHAT_SEND +\\[signature-invalid] \"\\\\x1b\\[2J.*é日本🎮\"");
            tmux.press("\033[<0;150;3M\033[<0;150;3m");
            tmux.await("▸ +14 .*LOBBY_CREATION");

            tmux.press("C-z");
            tmux.await("status 148 restored");
            assertThat(tmux.modes()).as("while suspended").isEqualTo(USUAL_MODES);
            tmux.press("clear; fg; echo status $? $([ $before = $(stty -g) ] && echo restored)", "Enter");
            tmux.await("▸ +14 .*LOBBY_CREATION");
            assertThat(tmux.modes()).as("after fg").isEqualTo("1 1 0 0");
            tmux.press("q");

            tmux.await("status 0 restored");
            assertThat(tmux.modes()).isEqualTo(USUAL_MODES);
        }
    }

    @Test
    void theProxyHoldsAndEditsAMessageAndEndsInGoodOrderOnASignal() throws Exception {
        Path recording = folder.resolve("held.pcapng");
        try (Tmux tmux = new Tmux(folder);
                ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            tmux.start("proxy", "--listen", 0, "--upstream", server.getLocalPort(), "-w", recording);
            int port =
                    Integer.parseInt(tmux.await("listening on 127.0.0.1:(\\d+)").group(1));
            tmux.press("b", "type == HELLO_FROM_CLIENT", "Enter", "6");
            tmux.await("Breakpoint +type == HELLO_FROM_CLIENT +armed");
            try (Socket client = new Socket(InetAddress.getLoopbackAddress(), port);
                    Socket upstream = server.accept()) {
                client.getOutputStream()
                        .write(Bytes.fromHex("44474d54000b0001020004").toArray());
                tmux.await("Holding HELLO_FROM_CLIENT");
                tmux.press("Down", "Enter", "BSpace", "3", "Enter", "f");

                assertThat(Bytes.wrap(upstream.getInputStream().readNBytes(11))).hasToString("44474d54000b0001020003");
                tmux.program().destroy();
                tmux.await("(?s)proxy-change.*status 143 restored");
            }
            assertThat(tmux.modes()).isEqualTo(USUAL_MODES);
        }
        assertThat(Run.of("read", recording).out())
                .contains("[proxy-change] version 1.2.0.4", "with another protocol_version, as 44474d54000b0001020003");
    }

    @Test
    void withoutATerminalItSaysSoAndPrintsText() {
        Run run = Run.of("view", Run.resource("clean.pcap"));

        assertThat(run.err()).isEqualTo("dgmtap: printing text, because standard output is not a terminal\n");
        assertThat(run.out()).contains("HELLO_FROM_CLIENT", "No findings.");
        assertThat(Run.of("peer", "--server", 1, "--user", "me", "--join", "den", "--play")
                        .err())
                .contains("--play needs a terminal");
    }
}

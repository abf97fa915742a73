package dgmtap.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The proxy between two networks that do not reach each other, each host a network namespace.
 *
 * <pre>
 * home (bob, carol) 10.1.0.2 ── 10.1.0.1 proxy 10.2.0.1 ── 10.2.0.2 far (server, alice)
 * </pre>
 */
class SeparateHostsTest {
    private static final String PREFIX = "dgmtap" + ProcessHandle.current().pid();
    private static final String HOME = PREFIX + "home";
    private static final String PROXY = PREFIX + "proxy";
    private static final String FAR = PREFIX + "far";

    private final List<String> namespaces = new ArrayList<>();

    @TempDir
    Path folder;

    @BeforeEach
    void wire() throws Exception {
        for (String name : List.of(HOME, PROXY, FAR)) {
            assumeTrue(
                    Run.isRoot() && Run.isInstalled("ip") && ip("netns add " + name),
                    "network namespaces need root and iproute2");
            namespaces.add(name);
            assertThat(ip("-n " + name + " link set lo up")).isTrue();
        }
        for (int net = 1; net <= 2; net++) {
            String other = net == 1 ? HOME : FAR;
            String device = "net" + net;
            assertThat(ip("-n " + PROXY + " link add " + device + " type veth peer name " + device + " netns " + other))
                    .isTrue();
            for (String name : List.of(PROXY, other)) {
                assertThat(ip("-n " + name + " addr add 10." + net + ".0." + (name.equals(PROXY) ? 1 : 2) + "/24 dev "
                                + device))
                        .isTrue();
                assertThat(ip("-n " + name + " link set " + device + " up")).isTrue();
            }
        }
    }

    @AfterEach
    void unwire() throws Exception {
        for (String name : namespaces) {
            ip("netns delete " + name);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"1.2.0.4", "1.1.0.1"})
    void playersWhoCanReachEachOtherOnlyThroughTheProxyPlayAGame(String revision) throws Exception {
        String play = " --rounds 5 --revision " + revision;
        try (Background server = on(FAR, "server --listen 10.2.0.2:1379 --db " + folder.resolve("test.db"));
                Background proxy = on(PROXY, "proxy --listen 10.1.0.1:1380 --upstream 10.2.0.2:1379 --quiet")) {
            server.await("(listening)");
            proxy.await("(listening)");
            try (Background alice =
                            on(FAR, "peer --server 10.2.0.2:1379 --user alice --create den --players 3" + play);
                    Background bob = on(HOME, "peer --server 10.1.0.1:1380 --user bob --join den" + play);
                    Background carol = on(HOME, "peer --server 10.1.0.1:1380 --user carol --join den" + play)) {
                assertThat(List.of(alice, bob, carol))
                        .extracting(Background::exitStatus)
                        .containsOnly(0);
            }

            // Three links, each with 5 rounds and up to 2 chats each way, and in 1.2 two signed handshake steps.
            assertThat(proxy.terminate())
                    .containsPattern(" (3[6-9]|4[0-8]) valid, 0 invalid, 0 unverifiable")
                    .contains("No findings.");
        }
    }

    private static Background on(String namespace, String command) throws IOException {
        ProcessBuilder builder = Run.process((Object[]) command.split(" "));
        builder.command().addAll(0, List.of("ip", "netns", "exec", namespace));
        return new Background(builder);
    }

    private static boolean ip(String arguments) throws Exception {
        return new ProcessBuilder(("ip " + arguments).split(" ")).start().waitFor() == 0;
    }
}

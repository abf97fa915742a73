package dgmtap.cli.live;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.cli.testing.BackgroundCommand;
import dgmtap.cli.testing.NetworkNamespace;
import dgmtap.cli.testing.ServerDatabase;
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
    private final List<NetworkNamespace> namespaces = new ArrayList<>();
    private NetworkNamespace home;
    private NetworkNamespace middle;
    private NetworkNamespace far;

    @TempDir
    Path folder;

    @BeforeEach
    void wire() throws IOException {
        home = createHost("home");
        middle = createHost("proxy");
        far = createHost("far");
        connect(home, 1);
        connect(far, 2);
    }

    private NetworkNamespace createHost(String role) throws IOException {
        NetworkNamespace host = NetworkNamespace.create(role);
        namespaces.add(host);
        return host;
    }

    private void connect(NetworkNamespace other, int net) throws IOException {
        String device = "net" + net;
        middle.ip("link add " + device + " type veth peer name " + device + " netns " + other.name());
        middle.ip("addr add 10." + net + ".0.1/24 dev " + device);
        other.ip("addr add 10." + net + ".0.2/24 dev " + device);
        middle.ip("link set " + device + " up");
        other.ip("link set " + device + " up");
    }

    @AfterEach
    void unwire() throws IOException {
        for (NetworkNamespace namespace : namespaces) {
            namespace.close();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"1.2.0.4", "1.1.0.1"})
    void playersWhoCanReachEachOtherOnlyThroughTheProxyPlayAGame(String revision) throws Exception {
        String play = " --rounds 5 --revision " + revision;
        try (BackgroundCommand server =
                        far.start("server --listen 10.2.0.2:1379 --db " + ServerDatabase.createIn(folder));
                BackgroundCommand proxy =
                        middle.start("proxy --listen 10.1.0.1:1380 --upstream 10.2.0.2:1379 --quiet")) {
            server.await("(listening)");
            proxy.await("(listening)");
            try (BackgroundCommand alice =
                            far.start("peer --server 10.2.0.2:1379 --user alice --create den --players 3" + play);
                    BackgroundCommand bob = home.start("peer --server 10.1.0.1:1380 --user bob --join den" + play);
                    BackgroundCommand carol =
                            home.start("peer --server 10.1.0.1:1380 --user carol --join den" + play)) {
                assertThat(List.of(alice, bob, carol))
                        .extracting(BackgroundCommand::exitStatus)
                        .containsOnly(0);
            }

            // Three links, each with 5 rounds and up to 2 chats each way, and in 1.2 two signed handshake steps.
            assertThat(proxy.terminate())
                    .containsPattern(" (3[6-9]|4[0-8]) valid, 0 invalid, 0 unverifiable")
                    .contains("No findings.");
        }
    }
}

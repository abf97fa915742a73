package dgmtap.cli.commands;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.cli.testing.BackgroundCommand;
import dgmtap.cli.testing.ReferencePeers;
import dgmtap.cli.testing.Run;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands, on real sockets. */
class LiveGameTest {

    @TempDir
    Path folder;

    private Object[] serverArguments(Path keyFile) {
        return new Object[] {"server", "--listen", 0, "--db", folder.resolve("test.db"), "--export-key", keyFile};
    }

    @Test
    void twoPeersPlayAndTheirAccountsSurviveAKill() throws Exception {
        Path key = folder.resolve("key.pem");
        try (BackgroundCommand server = new BackgroundCommand(Run.process(serverArguments(key)))) {
            String address = server.await("listening on (\\S+),");
            CompletableFuture<Run> bob = ReferencePeers.start(address, "--user bob --join den --revision 1.2.0.3");
            Run alice = ReferencePeers.start(address, "--user alice --password Secret#1 --create den --players 2")
                    .join();

            assertThat(List.of(alice, bob.join())).allSatisfy(run -> {
                assertThat(run.status()).isZero();
                assertThat(run.err())
                        .contains("the game is over after 8 rounds")
                        .doesNotContain("dropped");
            });
        }
        String exported = Files.readString(key);

        try (BackgroundCommand server = new BackgroundCommand(serverArguments(key))) {
            String address = server.await("listening on (\\S+),");
            Run guess = ReferencePeers.start(address, "--user alice --create den --players 1")
                    .join();
            Run right = Run.with(null, false, Map.of("DGMTAP_PASSWORD", "Secret#1"), (Object[])
                    ("peer --user alice --create den --players 1 --rounds 1 --server " + address).split(" "));

            assertThat(guess.status()).isOne();
            assertThat(guess.err()).contains("cannot log in as alice: the server answered BAD_PASSWORD");
            assertThat(right.status()).isZero();
            assertThat(key).hasContent(exported);
            assertThat(Run.of("server", "--listen", address, "--db", folder.resolve("other.db"))
                            .err())
                    .contains("cannot listen on " + address);
        }
    }
}

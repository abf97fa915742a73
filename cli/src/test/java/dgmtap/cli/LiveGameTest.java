package dgmtap.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands, on real sockets. */
class LiveGameTest {
    static final int ROUNDS = 8;

    @TempDir
    Path folder;

    private Background server(Object... more) throws IOException {
        return new Background(
                Stream.concat(Stream.of("server", "--listen", "0", "--db", folder.resolve("test.db")), Stream.of(more))
                        .toArray());
    }

    static CompletableFuture<Run> peer(String address, String arguments) {
        Object[] args = ("peer --server " + address + " --rounds " + ROUNDS + " " + arguments).split(" ");
        return CompletableFuture.supplyAsync(() -> Run.of(args), task -> new Thread(task).start());
    }

    @Test
    void twoPeersPlayAndTheirAccountsSurviveAKill() throws Exception {
        Path key = folder.resolve("key.pem");
        try (Background server = server("--export-key", key)) {
            String address = server.await("listening on (\\S+),");
            CompletableFuture<Run> bob = peer(address, "--user bob --join den --revision 1.2.0.3");
            Run alice = peer(address, "--user alice --password Secret#1 --create den --players 2")
                    .join();

            assertThat(List.of(alice, bob.join())).allSatisfy(run -> {
                assertThat(run.status()).isZero();
                assertThat(run.err())
                        .contains("the game is over after 8 rounds")
                        .doesNotContain("dropped");
            });
        }
        String exported = Files.readString(key);

        try (Background server = server("--export-key", key)) {
            String address = server.await("listening on (\\S+),");
            Run guess = peer(address, "--user alice --create den --players 1").join();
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

package dgmtap.cli;

import static java.util.Objects.requireNonNullElse;

import dgmtap.dgmt.crypto.ServerKey;
import dgmtap.reference.ReferencePrograms;
import dgmtap.reference.RunningServer;
import dgmtap.reference.dgmt.DgmtPrograms;
import dgmtap.reference.dgmt.store.SqliteStore;
import dgmtap.reference.dgmt.store.StoreException;
import dgmtap.reference.host.NettyHost;
import dgmtap.stream.Endpoint;
import java.io.IOException;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "server",
        header = "Run the reference server, for clients of every revision, until Ctrl-C.",
        sortOptions = false,
        footerHeading = "%nExample:%n",
        footer = "  dgmtap server --listen 1379 --export-key server.pem")
final class ServerCommand implements Callable<Integer> {
    private final Console console;

    @Option(
            names = "--listen",
            paramLabel = "[HOST:]PORT",
            description =
                    "Default: 127.0.0.1:1379, or 8822 for Dominate and 4259 for R-Type. Port 0 takes any that is free.")
    private @Nullable Endpoint listen;

    @Option(names = "--db", paramLabel = "FILE", description = "Accounts, results and the key. Default: dgmtap.db.")
    private Path database = Path.of("dgmtap.db");

    @Option(names = "--export-key", paramLabel = "FILE", description = "Also write the private key, for --server-key.")
    private @Nullable Path keyFile;

    @Option(
            names = "--compat",
            paramLabel = "2011",
            description = "Suit the authors' programs: demand no keep-alives, send the turn order, repeat no pieces.")
    private @Nullable Compatibility compatibility;

    @Mixin
    private GameOptions gameOptions = new GameOptions();

    ServerCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        ReferencePrograms game = gameOptions.simpleGame("--db", "--export-key", "--compat");
        if (game != null) {
            serve(game, requireNonNullElse(listen, Addresses.parse(Integer.toString(game.defaultPort()))));
            return Main.FINE;
        }
        try (Shutdown shutdown = new Shutdown();
                SqliteStore store = SqliteStore.open(database);
                EventLog log = new EventLog(console)) {
            ServerKey key = store.serverKey();

            serve(
                    new DgmtPrograms(new DgmtPrograms.ServerSettings(key, store, compatibility != null)),
                    key,
                    log,
                    requireNonNullElse(listen, Addresses.parse("1379")),
                    shutdown);
        } catch (IOException e) {
            throw Failure.cannot("open the database", database, e);
        } catch (StoreException e) {
            throw new Failure("cannot use the database " + database + ": " + e.getMessage());
        }
        return Main.FINE;
    }

    private void serve(ReferencePrograms game, Endpoint local) {
        try (Shutdown shutdown = new Shutdown();
                EventLog log = new EventLog(console);
                NettyHost host = new NettyHost(log::reportBug, log::warn)) {
            RunningServer service = host.call(() -> game.serve(host, local, new SecureRandom(), log));
            console.say("listening on " + service.endpoint());
            shutdown.await();
            host.run(service.stop());
        } catch (IOException e) {
            throw Failure.cannot("listen on", local, e);
        }
    }

    private void serve(ReferencePrograms programs, ServerKey key, EventLog log, Endpoint local, Shutdown shutdown) {
        try (NettyHost host = new NettyHost(console::reportBug, console::warn)) {
            RunningServer server = host.call(() -> programs.serve(host, local, new SecureRandom(), log));
            if (keyFile != null) {
                OutputFile.writeKey(keyFile, key, console::say);
            }
            console.say("listening on " + server.endpoint() + ", with the database " + database);
            shutdown.await();
            host.run(server.stop());
        } catch (IOException e) {
            throw Failure.cannot("listen on", local, e);
        }
    }
}

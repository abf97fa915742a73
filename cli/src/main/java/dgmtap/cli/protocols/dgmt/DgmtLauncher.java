package dgmtap.cli.protocols.dgmt;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dgmtap.bytes.Bytes;
import dgmtap.cli.console.Console;
import dgmtap.cli.console.Failure;
import dgmtap.cli.files.OutputFile;
import dgmtap.cli.wiring.CommandOptions;
import dgmtap.cli.wiring.PeerArguments;
import dgmtap.cli.wiring.ProgramLauncher;
import dgmtap.dgmt.crypto.ServerKey;
import dgmtap.reference.BotPlan;
import dgmtap.reference.ReferencePrograms;
import dgmtap.reference.dgmt.DgmtPrograms;
import dgmtap.reference.dgmt.store.SqliteStore;
import dgmtap.reference.dgmt.store.StoreException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Sets up DGMT's reference server, peer and generator from their options. */
record DgmtLauncher(CommandOptions options) implements ProgramLauncher {
    private static final int MAX_TEXT_BYTES = 255;
    private static final int MAX_PLAYERS = 255;

    @Override
    public void withServer(Console console, Consumer<ServerSetup> serve) {
        DgmtServerOptions server = options.get(DgmtServerOptions.class);
        try (SqliteStore store = SqliteStore.open(server.database)) {
            ServerKey key = store.serverKey();
            serve.accept(new ServerSetup(
                    new DgmtPrograms(new DgmtPrograms.ServerSettings(key, store, server.compatibility != null)),
                    ", with the database " + server.database,
                    () -> exportKey(server.keyFile, key, console)));
        } catch (IOException e) {
            throw Failure.cannot("open the database", server.database, e);
        } catch (StoreException e) {
            throw new Failure("cannot use the database " + server.database + ": " + e.getMessage());
        }
    }

    @Override
    public PeerSetup peer(PeerArguments arguments, Console console) {
        DgmtPeerOptions peer = options.get(DgmtPeerOptions.class);
        BotPlan plan = plan(arguments, peer);
        DgmtPrograms programs = new DgmtPrograms(new DgmtPrograms.BotSettings(
                peer.listen,
                peer.lobbyPassword,
                options.get(DgmtPlayOptions.class).style(requireNonNullElse(peer.rounds, 0)),
                peer.revision,
                peer.compatibility != null));
        return peer.isHuman ? new HumanPeer(programs.peerSettings(plan), console) : ProgramLauncher.bot(programs, plan);
    }

    private static BotPlan plan(PeerArguments arguments, DgmtPeerOptions peer) {
        boolean joins = arguments.join() != null;
        if (joins == (arguments.create() != null) || (joins && arguments.playerCount() != null)) {
            throw new Failure("give either --create LOBBY with --players N, or --join LOBBY; see dgmtap peer --help");
        }
        String lobby = requireNonNull(joins ? arguments.join() : arguments.create());
        int playerCount = joins
                ? 0
                : (int) Failure.requireRange(
                        "--players", requireNonNullElse(arguments.playerCount(), 2), 1, MAX_PLAYERS);
        if (peer.rounds != null) {
            Failure.requireRange("--rounds", peer.rounds, 1, Integer.MAX_VALUE);
        }
        for (String text :
                List.of(arguments.user(), lobby, arguments.password(), requireNonNullElse(peer.lobbyPassword, ""))) {
            Failure.requireRange(
                    "the size of a name or password, in bytes,",
                    Bytes.utf8(text).size(),
                    0,
                    MAX_TEXT_BYTES);
        }
        return new BotPlan(arguments.server(), arguments.user(), arguments.password(), lobby, playerCount);
    }

    @Override
    public ReferencePrograms generator(int playerCount, Console console) {
        DgmtGenerateOptions generate = options.get(DgmtGenerateOptions.class);
        DgmtPrograms programs = new DgmtPrograms(new DgmtPrograms.CaptureSettings(
                generate.revision,
                options.get(DgmtPlayOptions.class).style(generate.rounds),
                generate.full,
                key -> exportKey(generate.keyFile, key, console)));
        ProgramLauncher.requirePlayerCount(programs, playerCount);
        Failure.requireRange("--rounds", generate.rounds, 1, Integer.MAX_VALUE);
        return programs;
    }

    private static void exportKey(@Nullable Path file, ServerKey key, Console console) {
        if (file != null) {
            OutputFile.writeKey(file, key.toPem(), console::say);
        }
    }
}

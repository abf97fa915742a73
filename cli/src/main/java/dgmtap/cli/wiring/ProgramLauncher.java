package dgmtap.cli.wiring;

import dgmtap.cli.console.Console;
import dgmtap.cli.console.EventLog;
import dgmtap.cli.console.Failure;
import dgmtap.reference.BotObserver;
import dgmtap.reference.BotPlan;
import dgmtap.reference.ReferencePrograms;
import dgmtap.reference.host.NettyHost;
import java.security.SecureRandom;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/**
 * Sets up a protocol's {@link ReferencePrograms} for {@code server}, {@code peer} and {@code generate}. Each method is
 * called on the command's thread, and throws {@link Failure} before anything starts if the options are wrong.
 */
public interface ProgramLauncher {
    /**
     * A server that is ready to be started.
     *
     * @param description is appended to the line that says where the server listens
     * @param onListening writes the files that a server which cannot listen must not touch
     */
    record ServerSetup(ReferencePrograms programs, String description, Runnable onListening) {}

    /** A client that is ready to be started. */
    interface PeerSetup {
        /**
         * Starts the client. It may return at once, or block while a person plays.
         *
         * @param failure is completed when the client ends: with the reason if it failed, and else with nothing
         */
        void start(NettyHost host, EventLog log, CompletableFuture<Optional<String>> failure);
    }

    /** Opens what the server needs, such as its database, calls {@code serve}, and closes it when that returns. */
    void withServer(Console console, Consumer<ServerSetup> serve);

    PeerSetup peer(PeerArguments arguments, Console console);

    /** Returns programs that can generate games of this many players. */
    ReferencePrograms generator(int playerCount, Console console);

    /** Returns the setup that lets the programs' bot play by this plan. */
    static PeerSetup bot(ReferencePrograms programs, BotPlan plan) {
        return (host, log, failure) ->
                host.run(() -> programs.play(host, plan, new SecureRandom(), new BotObserver(log, failure::complete)));
    }

    /** Throws {@link Failure} unless the programs can generate games of this many players. */
    static void requirePlayerCount(ReferencePrograms programs, int playerCount) {
        Failure.requireRange("--players", playerCount, programs.minGeneratedPlayers(), programs.maxGeneratedPlayers());
    }
}

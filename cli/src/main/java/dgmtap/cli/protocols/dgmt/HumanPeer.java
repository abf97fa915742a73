package dgmtap.cli.protocols.dgmt;

import dgmtap.cli.console.Console;
import dgmtap.cli.console.EventLog;
import dgmtap.cli.console.Failure;
import dgmtap.cli.console.Screens;
import dgmtap.cli.console.Shutdown;
import dgmtap.cli.wiring.ProgramLauncher;
import dgmtap.reference.BotObserver;
import dgmtap.reference.dgmt.peer.HumanPlayer;
import dgmtap.reference.dgmt.peer.Peer;
import dgmtap.reference.dgmt.peer.context.PeerSettings;
import dgmtap.reference.host.NettyHost;
import dgmtap.screen.play.PlayScreen;
import java.security.SecureRandom;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** The reference peer with a person at the keyboard, for {@code peer --play}. */
final class HumanPeer implements ProgramLauncher.PeerSetup {
    private final PeerSettings settings;
    private final Console console;

    /** Throws {@link Failure} if there is no terminal to play on. */
    HumanPeer(PeerSettings settings, Console console) {
        Optional<String> reason = Screens.whyUnavailable(console, false);
        if (reason.isPresent()) {
            throw new Failure("--play needs a terminal, and " + reason.get());
        }
        this.settings = settings;
        this.console = console;
    }

    /** Blocks until the user quits the screen, which stays open after the game. The result is then logged. */
    @Override
    public void start(NettyHost host, EventLog log, CompletableFuture<Optional<String>> failure) {
        HumanPlayer player = new HumanPlayer(settings.lobby().name());
        BotObserver observer = new BotObserver(line -> player.addChatLine("", line), reason -> {
            reason.ifPresent(text -> player.addChatLine("", text));
            failure.complete(reason.filter(text -> !text.equals(Peer.STOPPED)));
        });
        Peer peer = new Peer(host, settings, new SecureRandom(), observer, player);
        host.run(peer::start);
        try (Shutdown shutdown = new Shutdown(console)) {
            Screens.show(
                    console,
                    new PlayScreen(new HumanPlayerControls(player, host, failure::isDone)),
                    () -> shutdown.isRequested() || failure.isCompletedExceptionally());
        }
        host.run(peer::stop);
        player.chatLines().stream()
                .filter(line -> line.author().isEmpty() && line.text().startsWith("the game is over"))
                .forEach(line -> log.accept(line.text()));
    }
}

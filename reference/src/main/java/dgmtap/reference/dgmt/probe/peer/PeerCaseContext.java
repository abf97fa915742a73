package dgmtap.reference.dgmt.probe.peer;

import dgmtap.probe.NotPassedException;
import dgmtap.probe.ScriptRunner;
import dgmtap.probe.SetupStep;
import java.time.Duration;
import java.util.Set;

/**
 * What the scripts of the peer cases work with. All cases share one context, because the user connects the client only
 * once. Call its methods on the script's thread.
 */
final class PeerCaseContext implements AutoCloseable {
    /** How long a client is given, after its opponents have left, to report its results and disconnect. */
    private static final Duration TIME_TO_FINISH = Duration.ofSeconds(3);

    private final ScriptRunner runner;
    private final ClientUnderTest client;
    private final ScriptedMembers members;
    private final SetupStep<ObservedGame> game;

    /** Makes a context whose game will have only the given faults. */
    PeerCaseContext(ScriptRunner runner, ClientUnderTest client, ScriptedMembers members, Set<OpponentFault> faults) {
        this.runner = runner;
        this.client = client;
        this.members = members;
        this.game = new SetupStep<>(() -> new ObservedGame(runner, client, members, faults));
    }

    ClientUnderTest client() {
        return client;
    }

    ScriptedMembers members() {
        return members;
    }

    /** Waits, while all connections keep receiving. */
    void pause(Duration time) {
        runner.pause(time);
    }

    /** Returns the game, and plays it on the first call. Throws {@link NotPassedException} if it did not begin. */
    ObservedGame game() {
        return game.get();
    }

    /** Plays the game unless that has been tried. If it does not begin, that is left for other cases to report. */
    void playIfPossible() {
        try {
            game();
        } catch (NotPassedException e) {
            client.transcript().note("no game was played: " + e.found());
        }
    }

    boolean hasPlayed() {
        return game.ifDone().isPresent();
    }

    @Override
    public void close() {
        client.closeCreator();
        members.close();
        if (hasPlayed()) {
            client.server().awaitDisconnect(TIME_TO_FINISH);
        }
        client.server().close();
    }
}

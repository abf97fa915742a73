package dgmtap.dgmt.check;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.dgmt.board.Piece;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.ClientMessage.LoadedGame;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.LoadGame;
import dgmtap.packet.TcpSegment;
import dgmtap.script.AnalysisResults;
import dgmtap.script.ScriptedPlayer;
import dgmtap.script.ScriptedSession;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;

/** The rounds of a game whose LOAD_GAME the capture lacks are not judged as those of the game that follows it. */
class UnseenGameTest {
    private static final List<Piece> OTHER_PIECES = Collections.nCopies(10, Piece.T);

    private final ScriptedSession session = new ScriptedSession(Revision.LATEST);
    private final ScriptedPlayer alice = session.alice();
    private final ScriptedPlayer bob = session.bob();

    @Test
    void aGuestsCaptureThatLostTheFirstLoadGameBlamesNobody() {
        session.formLobby(alice, bob);
        session.link();
        LoadGame load = new LoadGame(ScriptedSession.PIECES, List.of());
        bob.wire.back().lose(bob.wire.back().frame(load));
        bob.sendToServer(new LoadedGame(Answers.Load.SUCCESS, List.of()));
        session.begin();
        stackTwoPieces();
        startNextGame();

        AnalysisResults outcome = keep(segment -> !isOnServerLinkOf(alice, segment));

        assertThat(outcome.codes()).containsOnly("capture-gap");
    }

    @Test
    void aCaptureWithOnlyANewcomersServerLinkBlamesNobody() {
        session.play(alice, bob);
        stackTwoPieces();
        ScriptedPlayer carol = session.carol().logIn().join("");
        carol.shakeHands(alice);
        carol.shakeHands(bob);
        startNextGame();

        AnalysisResults outcome = keep(segment -> !isOnServerLinkOf(alice, segment) && !isOnServerLinkOf(bob, segment));

        assertThat(outcome.findingTexts()).isEmpty();
    }

    @Test
    void theSameMovesAreIllegalInAGameThatWasLoadedWithTheOtherPieces() {
        session.formLobby(alice, bob);
        session.link();
        session.load(OTHER_PIECES);
        session.begin();
        stackTwoPieces();

        AnalysisResults outcome = keep(segment -> !isOnServerLinkOf(alice, segment));

        assertThat(outcome.codes()).containsExactly("illegal-move");
    }

    /** Alice puts two pieces side by side, which fits O pieces but not T pieces. */
    private void stackTwoPieces() {
        session.round(alice.turn(ScriptedPlayer.move(0, 0, 0)));
        session.round(alice.turn(ScriptedPlayer.move(1, 2, 0)));
        session.members.forEach(member -> member.sendToServer(session.results()));
    }

    private void startNextGame() {
        session.load(OTHER_PIECES);
        session.begin();
        session.idle(2);
    }

    private AnalysisResults keep(Predicate<TcpSegment> captured) {
        return AnalysisResults.ofSegments(
                session.segments.stream().filter(captured).toList(), session.options);
    }

    private static boolean isOnServerLinkOf(ScriptedPlayer client, TcpSegment segment) {
        return segment.source().equals(ScriptedSession.SERVER)
                ? segment.destination().address().equals(client.endpoint.address())
                : segment.destination().equals(ScriptedSession.SERVER)
                        && segment.source().address().equals(client.endpoint.address());
    }
}

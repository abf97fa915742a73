package dgmtap.dgmt.check;

import static dgmtap.script.ScriptedPlayer.move;
import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.dgmt.board.Piece;
import dgmtap.dgmt.wire.Move;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.NewPieces;
import dgmtap.script.ScriptedPlayer;
import dgmtap.script.ScriptedSession;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The pieces are six O, two I and an O. A client that appends a second copy of piece 5 has seven O first. */
class RepeatedPiecesTest {
    private static final String CAUSE = "the server sent Bob piece 5 twice";

    private final ScriptedSession session = new ScriptedSession(Revision.LATEST);

    /** Deals piece 5 twice to one player. */
    private void deal(ScriptedPlayer repeatedTo) {
        session.formLobby(session.alice(), session.bob());
        session.link();
        session.load(Collections.nCopies(5, Piece.O));
        session.begin();
        NewPieces square = new NewPieces(5, List.of(Piece.O));
        session.members.forEach(member -> member.receiveFromServer(square));
        repeatedTo.receiveFromServer(square);
        session.members.forEach(
                member -> member.receiveFromServer(new NewPieces(6, List.of(Piece.I, Piece.I, Piece.O))));
        session.round(session.bob()
                .turn(IntStream.range(0, 6)
                        .mapToObj(i -> move(i, i % 2 * 2, i / 2 * 2))
                        .toArray(Move[]::new)));
    }

    /** After this, a move that fits no board could be due to an unknown penalty rule. */
    private void aliceClearsTwoRows() {
        session.round(session.alice()
                .turn(IntStream.range(0, 5).mapToObj(i -> move(i, 2 * i, 0)).toArray(Move[]::new)));
    }

    private List<String> findingsAfter(Move... moves) {
        Stream.of(moves).forEach(move -> session.round(session.bob().turn(move)));
        return session.run().findingTexts();
    }

    @Test
    void aLostBoardNamesTheRepeatThatExplainsIt() {
        deal(session.bob());
        aliceClearsTwoRows();

        assertThat(findingsAfter(move(6, 4, 0), move(7, 4, 2)))
                .singleElement()
                .asString()
                .startsWith("board-lost: ")
                .contains(CAUSE);
    }

    @Test
    void anIllegalMoveNamesItToo() {
        deal(session.bob());

        assertThat(findingsAfter(move(6, 8, 0)))
                .singleElement()
                .asString()
                .startsWith("illegal-move: ")
                .contains(CAUSE);
    }

    @Test
    void aRepeatThatDoesNotExplainTheMoveIsNotNamed() {
        deal(session.bob());
        aliceClearsTwoRows();

        assertThat(findingsAfter(move(6, 4, 9)))
                .singleElement()
                .asString()
                .startsWith("board-lost: ")
                .doesNotContain("twice");
    }

    @Test
    void aRepeatIsNotNamedOnceThePlayerHasShownThatItReadsOffsets() {
        deal(session.bob());
        aliceClearsTwoRows();

        assertThat(findingsAfter(move(6, 4, 0), move(7, 4, 1), move(8, 4, 3)))
                .singleElement()
                .asString()
                .startsWith("board-lost: ")
                .doesNotContain("twice");
    }

    @Test
    void aRepeatToAnotherPlayerIsNotNamed() {
        deal(session.alice());
        aliceClearsTwoRows();

        assertThat(findingsAfter(move(6, 4, 0), move(7, 4, 2)))
                .singleElement()
                .asString()
                .startsWith("board-lost: ")
                .doesNotContain("twice");
    }

    @Test
    void aRepeatAloneIsNoFinding() {
        deal(session.bob());

        assertThat(findingsAfter(move(6, 4, 0), move(7, 4, 1), move(8, 4, 2))).isEmpty();
    }
}

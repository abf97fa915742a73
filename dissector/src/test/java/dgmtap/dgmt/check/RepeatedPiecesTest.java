package dgmtap.dgmt.check;

import static dgmtap.scene.Actor.move;
import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.dgmt.board.Piece;
import dgmtap.dgmt.wire.Move;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.NewPieces;
import dgmtap.scene.Actor;
import dgmtap.scene.Scene;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The pieces are six O, two I and an O. A client that appends a second copy of piece 5 has seven O first. */
class RepeatedPiecesTest {
    private static final String CAUSE = "the server sent Bob piece 5 twice";

    private final Scene scene = new Scene(Revision.LATEST);

    /** Deals piece 5 twice to one player. */
    private void deal(Actor repeatedTo) {
        scene.gather(scene.alice(), scene.bob());
        scene.link();
        scene.load(Collections.nCopies(5, Piece.O));
        scene.begin();
        NewPieces square = new NewPieces(5, List.of(Piece.O));
        scene.members.forEach(member -> member.hear(square));
        repeatedTo.hear(square);
        scene.members.forEach(member -> member.hear(new NewPieces(6, List.of(Piece.I, Piece.I, Piece.O))));
        scene.round(scene.bob()
                .turn(IntStream.range(0, 6)
                        .mapToObj(i -> move(i, i % 2 * 2, i / 2 * 2))
                        .toArray(Move[]::new)));
    }

    /** After this, a move that fits no board could be due to an unknown penalty rule. */
    private void aliceClearsTwoRows() {
        scene.round(scene.alice()
                .turn(IntStream.range(0, 5).mapToObj(i -> move(i, 2 * i, 0)).toArray(Move[]::new)));
    }

    private List<String> findingsAfter(Move... moves) {
        Stream.of(moves).forEach(move -> scene.round(scene.bob().turn(move)));
        return scene.run().said();
    }

    @Test
    void aLostBoardNamesTheRepeatThatExplainsIt() {
        deal(scene.bob());
        aliceClearsTwoRows();

        assertThat(findingsAfter(move(6, 4, 0), move(7, 4, 2)))
                .singleElement()
                .asString()
                .startsWith("board-lost: ")
                .contains(CAUSE);
    }

    @Test
    void anIllegalMoveNamesItToo() {
        deal(scene.bob());

        assertThat(findingsAfter(move(6, 8, 0)))
                .singleElement()
                .asString()
                .startsWith("illegal-move: ")
                .contains(CAUSE);
    }

    @Test
    void aRepeatThatDoesNotExplainTheMoveIsNotNamed() {
        deal(scene.bob());
        aliceClearsTwoRows();

        assertThat(findingsAfter(move(6, 4, 9)))
                .singleElement()
                .asString()
                .startsWith("board-lost: ")
                .doesNotContain("twice");
    }

    @Test
    void aRepeatIsNotNamedOnceThePlayerHasShownThatItReadsOffsets() {
        deal(scene.bob());
        aliceClearsTwoRows();

        assertThat(findingsAfter(move(6, 4, 0), move(7, 4, 1), move(8, 4, 3)))
                .singleElement()
                .asString()
                .startsWith("board-lost: ")
                .doesNotContain("twice");
    }

    @Test
    void aRepeatToAnotherPlayerIsNotNamed() {
        deal(scene.alice());
        aliceClearsTwoRows();

        assertThat(findingsAfter(move(6, 4, 0), move(7, 4, 2)))
                .singleElement()
                .asString()
                .startsWith("board-lost: ")
                .doesNotContain("twice");
    }

    @Test
    void aRepeatAloneIsNoFinding() {
        deal(scene.bob());

        assertThat(findingsAfter(move(6, 4, 0), move(7, 4, 1), move(8, 4, 2))).isEmpty();
    }
}

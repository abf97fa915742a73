package dgmtap.dgmt.board;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BoardTest {
    private static final Placement SQUARE = new Placement(Piece.O, 0, 0, 0);

    @ParameterizedTest
    @CsvSource({
        "I, 1, #/#/#/#",
        "J, 0, #../###",
        "J, 1, ##/#./#.",
        "L, 2, ###/#..",
        "S, 1, #./##/.#",
        "T, 3, .#/##/.#",
        "Z, 2, ##./.##"
    })
    void eachOrientationIsOneClockwiseTurn(Piece piece, int orientation, String rows) {
        assertThat(Board.EMPTY
                        .place(new Placement(piece, orientation, 0, 0))
                        .board()
                        .picture())
                .isEqualTo(Stream.of(rows.split("/"))
                        .map(row -> row + ".".repeat(10 - row.length()))
                        .toList());
    }

    @Test
    void aPieceMaySlideUnderAnOverhang() {
        Board board = Board.EMPTY
                .place(SQUARE)
                .board()
                .place(new Placement(Piece.I, 0, 0, 2))
                .board();

        assertThat(board.flawOf(new Placement(Piece.O, 0, 2, 0))).isNull();
        assertThat(board.dropped(new Placement(Piece.O, 0, 2, 0)).y()).isEqualTo(3);
    }

    @Test
    void cellsMayStickOutAtTheTopButAPieceMayNotStartThere() {
        assertThat(Board.EMPTY.raised(new int[19]).flawOf(new Placement(Piece.I, 1, 5, 19)))
                .isNull();
        assertThat(Board.EMPTY.raised(new int[20]).flawOf(new Placement(Piece.I, 1, 5, 20)))
                .isEqualTo(Placement.Flaw.TOO_HIGH);
    }

    @Test
    void fullRowsClearAtOnceAndTheRestFalls() {
        Board.Outcome outcome = Board.EMPTY.raised(new int[] {0, 5, 0}).place(new Placement(Piece.I, 1, 0, 0));

        assertThat(outcome.clearedRows()).isEqualTo(2);
        assertThat(outcome.board().picture()).containsExactly("#.........", "#####.####");
    }

    @ParameterizedTest
    @CsvSource({"25, 2, ########.#", "297, 3, ##.#######/#####.####"})
    void underRuleAllHolesComeFromTheDueRoundBeforeItsMoves(long round, int cleared, String rows) {
        Playfield field = new Playfield(PenaltyRule.ALL, 0);
        field.attack(round, cleared);
        field.beginRound(round + 9);
        assertThat(field.board().height()).isZero();

        field.beginRound(round + 10);

        assertThat(field.board().picture()).containsExactly(rows.split("/"));
    }

    @Test
    void underRuleRingHolesComeFromTheSessionAfterTheNextMove() {
        // 18000 × 1 + 3 = 18003, then 18000 × 18003 + 0 = 324054000.
        Playfield field = new Playfield(PenaltyRule.RING, 0xFFFFFFFF00030001L);
        field.attack(0, 3);
        field.beginRound(15);
        assertThat(field.board().height()).isZero();

        field.play(SQUARE);

        assertThat(field.board().picture()).containsExactly("##........", "##........", ".#########", "###.######");
    }

    @Test
    void theRingWrapsAround() {
        assertThat(Stream.of(3, 1, 2).filter(victim -> PenaltyRule.RING.hits(2, victim, List.of(3, 1, 2))))
                .containsExactly(3);
    }

    @Test
    void aReplayKeepsTheRulesThatExplainTheMoves() {
        Replay replay = attacked(Set.of(PenaltyRule.values()));

        assertThat(replay.play(SQUARE.atHeight(1), true)).isEqualTo(new Replay.Played(0));
        assertThat(replay.fields()).extracting(Playfield::rule).containsExactly(PenaltyRule.ALL);
    }

    @Test
    void aMoveThatAnUnknownPenaltyCouldExplainIsIllegalOnlyUnderAGivenRule() {
        assertThat(attacked(Set.of(PenaltyRule.values())).play(SQUARE.atHeight(2), true))
                .isInstanceOf(Replay.Lost.class);
        assertThat(attacked(Set.of(PenaltyRule.NONE)).play(SQUARE.atHeight(2), true))
                .isInstanceOf(Replay.Illegal.class);
    }

    @Test
    void aPlayerWhoHasLongIgnoredPenaltiesIsHeldToItsBoard() {
        Replay replay = attacked(Set.of(PenaltyRule.values()));
        replay.beginRound(30);
        IntStream.range(0, 3).forEach(i -> replay.play(SQUARE.atHeight(2 * i), true));

        assertThat(replay.play(SQUARE.atHeight(7), true)).isEqualTo(new Replay.Illegal(Placement.Flaw.FLOATS));
    }

    @Test
    void aPlayerWhoTopsOutMayStartAgain() {
        Replay replay = new Replay(Set.of(PenaltyRule.values()), 0);
        IntStream.range(0, 10).forEach(i -> replay.play(SQUARE.atHeight(2 * i), true));

        assertThat(replay.play(SQUARE, true)).isEqualTo(new Replay.Played(0));
        assertThat(replay.fields().get(0).board().height()).isEqualTo(2);
    }

    private static Replay attacked(Set<PenaltyRule> rules) {
        Replay replay = new Replay(rules, 0);
        replay.attack(0, 2, rule -> rule != PenaltyRule.NONE);
        replay.beginRound(10);
        return replay;
    }
}

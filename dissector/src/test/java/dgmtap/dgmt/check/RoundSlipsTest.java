package dgmtap.dgmt.check;

import static dgmtap.script.ScriptedPlayer.move;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.board.Board;
import dgmtap.dgmt.board.Piece;
import dgmtap.dgmt.board.Placement;
import dgmtap.dgmt.wire.Move;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.RoundHash;
import dgmtap.field.FieldWriter;
import dgmtap.script.AnalysisResults;
import dgmtap.script.ScriptedPlayer;
import dgmtap.script.ScriptedSession;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The report names the slip behind a wrong move or a wrong round hash. */
class RoundSlipsTest {
    /** A lawful game, with every piece and every orientation. */
    private static final List<Placement> GAME =
            dropAll("J0 0", "T1 3", "L3 5", "S0 7", "O0 1", "Z1 6", "I0 6", "T2 2", "J3 0", "I1 5", "L1 3", "S1 8");

    static Stream<Arguments> moveSlips() {
        return Stream.of(
                sentAs("X and Y count from 1", p -> at(p, p.x() + 1, p.y() + 1)),
                sentAs("Y counts from 1", p -> at(p, p.x(), p.y() + 1)),
                sentAs("send 19 - y", p -> at(p, p.x(), 19 - p.y())),
                sentAs("send 20 - y - height", p -> at(p, p.x(), 20 - p.y() - p.height())),
                sentAs("Y is the piece's top row", p -> at(p, p.x(), p.y() + p.height() - 1)),
                sentAs("X is counted from the right;", p -> at(p, 10 - p.x() - p.width(), p.y())),
                sentAs("X and Y are swapped", p -> at(p, p.y(), p.x())),
                sentAs("the piece's centre", p -> at(p, p.x() + p.width() / 2, p.y() + p.height() / 2)),
                sentAs("anticlockwise", p -> turned(p, (4 - p.orientation()) % 4)),
                sentAs("orientations count from 1", p -> turned(p, p.orientation() + 1)),
                sentAs("upside down", p -> turned(p, (p.orientation() + 2) % 4)),
                sentAs("in degrees", p -> turned(p, p.orientation() * 90 % 256)),
                sentAs(
                        "are read as IOTSZJL",
                        p -> new Placement(
                                Piece.values()["IOTSZJL".indexOf(p.piece().name())], p.orientation(), p.x(), p.y())));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("moveSlips")
    void aSlipInAllMovesIsNamed(String cause, UnaryOperator<Placement> slip) {
        assertThat(play(GAME.stream().map(slip).toList()).findings()).first().satisfies(finding -> {
            assertThat(finding.code()).isEqualTo("illegal-move");
            assertThat(finding.culprit()).isEqualTo("Bob");
            assertThat(finding.message()).contains("Bob's first 12 moves fit if ", cause);
        });
    }

    @Test
    void oneWrongMoveIsNoSlip() {
        assertThat(play(GAME).findingTexts()).isEmpty();
        for (int i = 0; i < GAME.size(); i++) {
            List<Placement> moves = new ArrayList<>(GAME);
            moves.set(i, moves.get(i).atHeight(moves.get(i).y() + 1));

            assertThat(play(moves).findingTexts())
                    .singleElement()
                    .asString()
                    .startsWith("illegal-move")
                    .doesNotContain("likely cause");
        }
    }

    static Stream<Arguments> hashSlips() {
        return Stream.of(Revision.LATEST, Revision.V1_1_0_0)
                .flatMap(revision -> Stream.of(
                        hashedAs(
                                revision,
                                "without its session ID;",
                                data -> data.from(8).sha1()),
                        hashedAs(
                                revision,
                                "without its array of hashes",
                                data -> data.first(data.size() - 43).sha1()),
                        hashedAs(
                                revision,
                                "a SHA-256 cut",
                                data -> data.digest("SHA-256").first(20)),
                        hashedAs(revision, "an MD5", data -> data.digest("MD5").concat(Bytes.fromHex("00000000"))),
                        hashedAs(
                                revision,
                                "the SHA-1 of the SHA-1",
                                data -> data.sha1().sha1()),
                        hashedAs(
                                revision,
                                "hexadecimal text, cut",
                                data -> Bytes.utf8(data.sha1().hex()).first(20))));
    }

    @ParameterizedTest(name = "{1} in {0}")
    @MethodSource("hashSlips")
    void aSlipInAHashIsNamed(Revision revision, String cause, UnaryOperator<Bytes> hash) {
        ScriptedSession session = new ScriptedSession(revision);
        session.play(session.alice(), session.bob());
        ScriptedPlayer.Turn first = session.alice().turn(move(0, 0, 0));
        session.round(first);
        session.round(session.bob()
                .turn(List.of(new RoundHash(0, hash.apply(session.alice().signedBytes(first.round()))))));

        assertThat(session.run().findings()).singleElement().satisfies(finding -> {
            assertThat(finding.code()).isEqualTo("round-hash-mismatch");
            assertThat(finding.culprit()).isEqualTo("Bob");
            assertThat(finding.message()).contains(cause);
        });
    }

    static Stream<Arguments> hashesOfOtherSizes() {
        return Stream.of(
                hashedAs(
                        Revision.LATEST,
                        "40 characters of hexadecimal",
                        data -> Bytes.utf8(data.sha1().hex())),
                hashedAs(
                        Revision.LATEST,
                        "Base64",
                        data -> Bytes.wrap(
                                Base64.getEncoder().encode(data.sha1().toArray()))),
                hashedAs(Revision.LATEST, "as SHA-256 gives", data -> data.digest("SHA-256")),
                hashedAs(Revision.LATEST, "as MD5 gives", data -> data.digest("MD5")));
    }

    @ParameterizedTest(name = "{1}")
    @MethodSource("hashesOfOtherSizes")
    void aHashOfAnotherSizeIsNamed(Revision revision, String cause, UnaryOperator<Bytes> hash) {
        ScriptedSession session = new ScriptedSession(revision);
        session.play(session.alice(), session.bob());
        ScriptedPlayer.Turn first = session.alice().turn(move(0, 0, 0));
        session.round(first);
        Bytes given = hash.apply(session.alice().signedBytes(first.round()));
        Bytes data = new FieldWriter()
                .id64(session.sessionId)
                .u32(1)
                .u8(0)
                .u8(1)
                .u8(0)
                .bytes(given)
                .toBytes();
        session.bob()
                .to(session.alice())
                .sendPayload(new FieldWriter()
                        .u8(0x11)
                        .bytes(data)
                        .sized16(session.bob().sign(data))
                        .toBytes());
        session.alice()
                .broadcast(session.alice()
                        .turn(List.of(new RoundHash(1, data.sha1())))
                        .round());

        assertThat(session.run().findings()).singleElement().satisfies(finding -> {
            assertThat(finding.code()).isEqualTo("malformed");
            assertThat(finding.culprit()).isEqualTo("Bob");
            assertThat(finding.message()).contains(cause);
        });
    }

    private static AnalysisResults play(List<Placement> placements) {
        ScriptedSession session = new ScriptedSession(Revision.LATEST);
        session.formLobby(session.alice(), session.bob());
        session.link();
        session.load(placements.stream().map(Placement::piece).toList());
        session.begin();
        session.round(session.bob()
                .turn(IntStream.range(0, placements.size())
                        .mapToObj(i -> new Move(
                                0,
                                i,
                                placements.get(i).orientation(),
                                placements.get(i).x(),
                                placements.get(i).y()))
                        .toArray(Move[]::new)));
        return session.run();
    }

    /** Drops pieces on an empty board. Each is given as its letter, its orientation, a space and its column. */
    private static List<Placement> dropAll(String... drops) {
        List<Placement> placements = new ArrayList<>();
        Board board = Board.EMPTY;
        for (String drop : drops) {
            Placement placement = board.dropped(
                    new Placement(Piece.valueOf(drop.substring(0, 1)), drop.charAt(1) - '0', drop.charAt(3) - '0', 0));
            placements.add(placement);
            board = board.place(placement).board();
        }
        return placements;
    }

    private static Arguments sentAs(String cause, UnaryOperator<Placement> slip) {
        return arguments(cause, slip);
    }

    private static Arguments hashedAs(Revision revision, String cause, UnaryOperator<Bytes> hash) {
        return arguments(revision, cause, hash);
    }

    private static Placement at(Placement placement, int x, int y) {
        return new Placement(placement.piece(), placement.orientation(), x, y);
    }

    private static Placement turned(Placement placement, int orientation) {
        return new Placement(placement.piece(), orientation, placement.x(), placement.y());
    }
}

package dgmtap.dgmt.check;

import static dgmtap.dgmt.check.Fault.fault;
import static dgmtap.script.ScriptedPlayer.move;

import dgmtap.dgmt.wire.ClientMessage.GameEnd;
import dgmtap.dgmt.wire.Move;
import dgmtap.dgmt.wire.PlayerResult;
import dgmtap.script.ScriptedSession;
import java.util.List;
import java.util.stream.IntStream;

/** GAME_END. In most scripts Alice, peer 0, clears two rows and wins, and Bob, peer 1, clears none. */
final class ResultFaults {
    private static final PlayerResult ALICE = new PlayerResult(0, 1, 2);
    private static final PlayerResult BOB = new PlayerResult(1, 2, 0);

    static final List<Fault> ALL = List.of(
            bobReports("unknown-player", "lists peer 9, who is not in the game", ALICE, BOB, new PlayerResult(9, 0, 0)),
            bobReports("invalid-results", "lists peer 1 twice", ALICE, BOB, new PlayerResult(1, 1, 0)),
            bobReports("invalid-results", "with rank 3, but the game has 2 players", ALICE, new PlayerResult(1, 3, 0)),
            bobReports("invalid-results", "has no result for Bob"),
            bobReports(
                    "wrong-score",
                    "gives Bob the score 1, but Bob's moves cleared 0 rows",
                    ALICE,
                    new PlayerResult(1, 2, 1)),
            bobReports("wrong-score", "gives Alice the score 1, but", new PlayerResult(0, 1, 1), BOB),
            bobReports("wrong-score", "it is little-endian", new PlayerResult(0, 1, 2 << 24), BOB),
            fault("wrong-score", "Alice", "gives Alice the score 99", (s, wrong) -> {
                play(s);
                finish(s, List.of(wrong ? new PlayerResult(0, 1, 99) : ALICE, BOB), List.of(ALICE, BOB));
            }),
            fault("results-conflict", "Alice or Bob", "Bob reports peer 1 rank 2 score 99", (s, wrong) -> {
                // No round is captured, and Alice may lack Bob's last move.
                s.play(s.alice(), s.bob());
                finish(s, List.of(ALICE, BOB), List.of(ALICE, new PlayerResult(1, 2, wrong ? 99 : 4)));
            }),
            fault("illegal-move", "Bob", "it sticks out", (s, wrong) -> {
                // Alice may rank a cheat as she likes.
                play(s);
                s.round(s.bob().turn(move(1, wrong ? 9 : 8, 0)));
                finish(
                        s,
                        List.of(ALICE, BOB),
                        wrong ? List.of(new PlayerResult(0, 2, 2), new PlayerResult(1, 1, 9)) : List.of(ALICE, BOB));
            }),
            fault("out-of-state", "Bob", "ranks the players before the server sent it BEGIN_GAME", (s, wrong) -> {
                s.formLobby(s.alice(), s.bob());
                s.load(ScriptedSession.PIECES);
                s.bob().sendToServer(new GameEnd(List.of(new PlayerResult(1, wrong ? 1 : 0, 0))));
                s.bob().wire.hangUp();
            }));

    private ResultFaults() {}

    private static Fault bobReports(String code, String wording, PlayerResult... results) {
        return fault(code, "Bob", wording, (s, wrong) -> {
            play(s);
            finish(s, List.of(ALICE, BOB), wrong ? List.of(results) : List.of(BOB, ALICE));
        });
    }

    private static void play(ScriptedSession session) {
        session.play(session.alice(), session.bob());
        session.round(session.alice()
                .turn(IntStream.range(0, 5).mapToObj(i -> move(i, 2 * i, 0)).toArray(Move[]::new)));
        session.round(session.alice().turn(move(5, 0, 0)), session.bob().turn(move(0, 0, 0)));
    }

    private static void finish(ScriptedSession session, List<PlayerResult> alices, List<PlayerResult> bobs) {
        session.alice().sendToServer(new GameEnd(alices));
        session.bob().sendToServer(new GameEnd(bobs));
        session.members.forEach(member -> member.wire.hangUp());
        session.alice().to(session.bob()).hangUp();
    }
}

package dgmtap.dgmt.check;

import static dgmtap.dgmt.check.Fault.NOBODY;
import static dgmtap.dgmt.check.Fault.fault;
import static dgmtap.script.ScriptedPlayer.move;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.board.Piece;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.ClientMessage.LoadedGame;
import dgmtap.dgmt.wire.KeepAlive;
import dgmtap.dgmt.wire.Move;
import dgmtap.dgmt.wire.PeerMessage.Round;
import dgmtap.dgmt.wire.RoundHash;
import dgmtap.dgmt.wire.ServerMessage.BeginGame;
import dgmtap.dgmt.wire.ServerMessage.LoadGame;
import dgmtap.dgmt.wire.ServerMessage.NewPieces;
import dgmtap.script.ScriptedPlayer;
import dgmtap.script.ScriptedSession;
import java.util.List;
import java.util.stream.IntStream;

/** Rounds, hashes and moves. */
final class GameFaults {
    private static final Bytes ZEROS = Bytes.wrap(new byte[20]);

    static final List<Fault> ALL = List.of(
            fault("round-sequence", "Bob", "has round number 4 after round 2", (s, wrong) -> {
                s.play(s.alice(), s.bob());
                s.idle(3);
                s.bob().nextRound += wrong ? 1 : 0;
                s.round(s.bob().turn(move(0, 0, 0)));
                s.idle(3);
            }),
            fault("round-sequence", "Bob", "has round number 2 after round 2", (s, wrong) -> {
                s.play(s.alice(), s.bob(), s.carol());
                s.idle(3);
                s.bob().nextRound -= wrong ? 1 : 0;
                s.idle(3);
            }),
            fault("round-sequence", "Bob", "has round number 1, but a game starts at 0", (s, wrong) -> {
                s.play(s.alice(), s.bob());
                s.bob().nextRound = wrong ? 1 : 0;
                s.idle(3);
            }),
            fault("round-sequence", "Bob", "has round number 0 after round 2", (s, wrong) -> {
                s.play(s.alice(), s.bob());
                s.idle(3);
                if (wrong) {
                    s.bob().nextRound = 0;
                } else {
                    s.load(List.of(Piece.I));
                    s.begin();
                }
                s.idle(3);
                s.bob().sendToServer(new KeepAlive());
            }),
            fault("out-of-state", "Bob", "before the server sent it BEGIN_GAME", (s, wrong) -> {
                s.formLobby(s.alice(), s.bob());
                s.link();
                s.load(ScriptedSession.PIECES);
                s.bob().broadcast(s.bob().turn().round());
                s.waitMillis(wrong ? 4000 : 1000);
                s.begin();
            }),
            fault("out-of-state", "Bob", "ROUND from Bob comes before the server sent it BEGIN_GAME", (s, wrong) -> {
                s.formLobby(s.alice(), s.bob());
                s.link();
                s.members.forEach(member -> member.receiveFromServer(new LoadGame(ScriptedSession.PIECES, List.of())));
                LoadedGame loaded = new LoadedGame(Answers.Load.SUCCESS, List.of());
                s.bob().sendToServer(loaded);
                Runnable round = () -> s.bob().broadcast(s.bob().turn().round());
                if (wrong) {
                    round.run();
                }
                s.waitMillis(200);
                s.alice().sendToServer(loaded);
                s.begin();
                if (!wrong) {
                    round.run();
                }
            }),
            fault("out-of-state", "server", "a second time", (s, wrong) -> {
                s.play(s.alice());
                s.alice().receiveFromServer(wrong ? new BeginGame() : new NewPieces(0, List.of()));
            }),
            fault("out-of-state", "Bob", "without a LOAD_GAME to answer", (s, wrong) -> {
                s.formLobby(s.alice(), s.bob());
                s.bob().receiveFromServer(new LoadGame(ScriptedSession.PIECES, List.of()));
                s.bob()
                        .sendToServer(new LoadedGame(
                                wrong ? Answers.Load.SUCCESS : Answers.Load.PEERS_UNREACHABLE, List.of(0)));
                s.bob().sendToServer(new LoadedGame(Answers.Load.SUCCESS, List.of()));
            }),
            unreachable("cannot reach peer 9, but lobby 7", 9),
            unreachable("cannot reach peer 1, which is its own ID", 1),
            fault("round-sequence", "Bob", "little-endian: 0x01000000 should be 0x00000001", (s, wrong) -> {
                s.play(s.alice(), s.bob());
                s.round();
                s.bob().nextRound = wrong ? 1 << 24 : 1;
                s.round();
            }),
            fault("round-sequence", "Bob", "it goes on counting from the game before", (s, wrong) -> {
                s.play(s.alice(), s.bob());
                s.round(s.bob().turn(move(0, 0, 0)));
                s.load(ScriptedSession.PIECES);
                s.begin();
                s.bob().nextRound = wrong ? 1 : 0;
                s.round(s.bob().turn(move(0, 4, 0)));
            }),
            silence("Bob was sent BEGIN_GAME, but sent no ROUND, while Alice went on to round 54", 0),
            silence("Bob had not lost, but sent no ROUND after round 2", 3),
            fault("unknown-player", "Bob", "round 0 from Bob lists a hash for peer 2", (s, wrong) -> {
                s.play(s.alice(), s.bob());
                for (int i = 0; i < 3; i++) {
                    s.round(s.bob().turn(List.of(new RoundHash(2, ZEROS))));
                }
                if (!wrong) {
                    s.carol().logIn().join("");
                }
                s.bob().sendToServer(new KeepAlive());
            }),
            fault("round-timing", NOBODY, "sends a round every 150 ms", (s, wrong) -> {
                s.play(s.alice(), s.bob());
                for (int i = 0; i < 50; i++) {
                    s.waitMillis(wrong ? 50 : 20);
                    s.round();
                }
            }),
            fault(
                    "equivocation",
                    "Bob",
                    "sent Carol a round 0 with other moves than the one sent to Alice",
                    (s, wrong) -> {
                        s.play(s.alice(), s.bob(), s.carol());
                        s.bob().to(s.alice()).send(s.bob().turn(move(0, 0, 0)).round());
                        s.bob()
                                .to(s.carol())
                                .send(s.bob().turn(move(0, wrong ? 4 : 0, 0)).round());
                        s.bob().nextRound++;
                        s.bob()
                                .broadcast(
                                        s.bob().turn(move(1, wrong ? 4 : 0, 2)).round());
                    }),
            fault(
                    "round-hash-mismatch",
                    "Bob",
                    "has a hash for Alice that matches none of Alice's rounds",
                    (s, wrong) -> {
                        s.play(s.alice(), s.bob());
                        s.round();
                        List<RoundHash> stale = s.bob().hashes();
                        s.idle(12);
                        s.round(s.bob()
                                .turn(
                                        wrong
                                                ? List.of(new RoundHash(
                                                        0, Bytes.utf8("x").sha1()))
                                                : stale));
                    }),
            fault("round-hash-mismatch", "Bob", "it is the hash of a whole frame", (s, wrong) -> {
                s.play(s.alice(), s.bob());
                ScriptedPlayer.Turn first = s.alice().turn();
                s.round(first);
                Bytes input = wrong
                        ? s.alice().to(s.bob()).frame(first.round())
                        : s.alice().signedBytes(first.round());
                s.round(s.bob().turn(List.of(new RoundHash(0, input.sha1()))));
            }),
            fault("signature-invalid", "Bob", "ROUND from Bob (40 bytes) does not verify", (s, wrong) -> {
                s.play(s.alice(), s.bob());
                s.idle(2);
                Round sent = s.bob().turn(move(0, 0, 0)).round();
                Round damaged =
                        new Round(sent.sessionId(), 77, List.of(move(0, 0, 9)), sent.hashes(), sent.signature());
                s.bob().to(s.alice()).send(wrong ? damaged : sent);
                s.bob().played(sent);
                s.round(s.bob().turn(move(1, 0, 2)));
                s.idle(2);
            }),
            fault("round-hashes-missing", "Bob", "sent 4 rounds, all with an empty array", (s, wrong) -> {
                s.play(s.alice(), s.bob());
                for (int i = 0; i < 4; i++) {
                    s.round(s.bob().turn(wrong || i < 3 ? List.of() : s.bob().hashes()));
                }
            }),
            fault("round-hash-unfilled", "Bob", "gave zeros or nothing as their hash in 51 rounds", (s, wrong) -> {
                s.play(s.alice(), s.bob());
                for (int i = 0; i < 51; i++) {
                    s.round(s.bob()
                            .turn(
                                    wrong || i < 50
                                            ? List.of(new RoundHash(0, ZEROS))
                                            : s.bob().hashes()));
                }
            }),
            fault("piece-not-dealt", "Bob", "plays piece 1, which the server had not dealt to Bob", (s, wrong) -> {
                s.formLobby(s.alice(), s.bob());
                s.link();
                s.load(List.of(Piece.O));
                s.begin();
                s.round(s.bob().turn(move(0, 0, 0), move(1, 0, 2)));
                s.waitMillis(wrong ? 4000 : 100);
                s.members.forEach(member -> member.receiveFromServer(new NewPieces(1, List.of(Piece.O))));
            }),
            fault("piece-sequence", "Bob", "plays piece 2, but piece 1 is next", (s, wrong) -> {
                s.play(s.alice(), s.bob());
                s.round(s.bob().turn(move(0, 0, 0), move(wrong ? 2 : 1, 0, 2)));
            }),
            illegal("it rests on nothing; dropped there it rests at y=2", move(1, 1, 3), move(1, 1, 2)),
            illegal("is Y counted from the top?", move(1, 4, 18), move(1, 4, 0)),
            illegal("it overlaps the stack", move(1, 1, 0), move(1, 2, 0)),
            illegal("it sticks out of the ten columns", move(1, 9, 0), move(1, 8, 0)),
            illegal("only orientations 0 to 3", new Move(0, 1, 4, 4, 0), new Move(0, 1, 3, 4, 0)),
            fault("board-lost", NOBODY, "no known penalty rule explains it", (s, wrong) -> {
                s.play(s.alice(), s.bob());
                s.round(s.alice()
                        .turn(IntStream.range(0, 5)
                                .mapToObj(i -> move(i, 2 * i, 0))
                                .toArray(Move[]::new)));
                s.idle(12);
                s.round(s.bob().turn(move(0, 0, wrong ? 2 : 1)));
            }));

    private GameFaults() {}

    private static Fault unreachable(String wording, int peerId) {
        return fault("unknown-player", "Bob", wording, (s, wrong) -> {
            s.formLobby(s.alice(), s.bob());
            s.bob().receiveFromServer(new LoadGame(ScriptedSession.PIECES, List.of()));
            s.bob().sendToServer(new LoadedGame(Answers.Load.PEERS_UNREACHABLE, List.of(wrong ? peerId : 0)));
            s.bob().wire.hangUp();
        });
    }

    /** Bob stops after some rounds, and Alice plays on. In the near miss, he reports the results when he stops. */
    private static Fault silence(String wording, int roundCount) {
        return fault("rounds-missing", "Bob", wording, (s, wrong) -> {
            s.play(s.alice(), s.bob());
            s.idle(roundCount);
            s.bob().sendToServer(wrong ? new KeepAlive() : s.results());
            for (int i = 0; i < 55; i++) {
                s.waitMillis(100);
                s.alice().broadcast(s.alice().turn().round());
            }
            s.bob().to(s.alice()).hangUp();
            s.bob().wire.hangUp();
        });
    }

    private static Fault illegal(String wording, Move illegal, Move legal) {
        return fault("illegal-move", "Bob", wording, (s, wrong) -> {
            s.play(s.alice(), s.bob());
            s.round(s.bob().turn(move(0, 0, 0)));
            s.round(s.bob().turn(wrong ? illegal : legal));
            s.round(s.bob().turn(move(2, 6, 0)));
        });
    }
}

package dgmtap.fairness;

import static dgmtap.fairness.LawfulSession.dgmt;
import static dgmtap.script.ScriptedPlayer.move;

import dgmtap.dgmt.board.Piece;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.ClientMessage.GameEnd;
import dgmtap.dgmt.wire.ClientMessage.GiveNewPieces;
import dgmtap.dgmt.wire.ClientMessage.LoadedGame;
import dgmtap.dgmt.wire.ClientMessage.StartGame;
import dgmtap.dgmt.wire.Move;
import dgmtap.dgmt.wire.PeerMessage.Round;
import dgmtap.dgmt.wire.PlayerResult;
import dgmtap.dgmt.wire.ServerMessage.GameStarting;
import dgmtap.dgmt.wire.ServerMessage.LoadGame;
import dgmtap.dgmt.wire.ServerMessage.NewPieces;
import dgmtap.script.ScriptedDirection;
import dgmtap.script.ScriptedPlayer;
import dgmtap.script.ScriptedSession;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Lawful DGMT sessions about loading, pieces, rounds, second games and results. */
final class GameSessions {
    private static final LoadedGame LOADED = new LoadedGame(Answers.Load.SUCCESS, List.of());
    private static final List<Piece> BARS = Collections.nCopies(10, Piece.I);

    static final List<LawfulSession> ALL = List.of(
            dgmt("a slow guest answers two LOAD_GAMEs", GameSessions::twoLoads),
            dgmt("two short games, with results that cross the next LOAD_GAME", GameSessions::twoGames),
            dgmt("the last round of a game arrives after the next game has begun", GameSessions::lateRound),
            dgmt("pieces come in other portions to each player", GameSessions::portions),
            dgmt("a player takes penalty rows", GameSessions::penalty),
            dgmt("a player leaves, and the results lack its last move", GameSessions::unfinishedScores),
            dgmt("relayed rounds come early, twice, and after the next game has begun", GameSessions::relays));

    private GameSessions() {}

    private static void twoLoads(ScriptedSession s) {
        s.formLobby(s.alice(), s.bob());
        s.link();
        for (List<Piece> pieces : List.of(BARS, ScriptedSession.PIECES)) {
            s.alice().exchange(new StartGame(), new GameStarting(0));
            s.members.forEach(member -> member.receiveFromServer(new LoadGame(pieces, List.of())));
            s.alice().sendToServer(LOADED);
        }
        s.bob().sendToServer(LOADED).sendToServer(LOADED);
        s.begin();
        stack(s, 3, 2);
        end(s);
    }

    private static void twoGames(ScriptedSession s) {
        s.play(s.alice(), s.bob());
        stack(s, 3, 2);
        s.alice().sendToServer(s.results()).exchange(new StartGame(), new GameStarting(0));
        s.members.forEach(member -> member.receiveFromServer(new LoadGame(BARS, List.of())));
        s.bob().sendToServer(s.results());
        for (ScriptedPlayer member : s.members) {
            member.sendToServer(LOADED).nextRound = 0;
        }
        s.begin();
        stack(s, 3, 1);
        s.members.forEach(member -> member.sendToServer(results(new PlayerResult(0, 2, 0), new PlayerResult(1, 1, 0))));
        end(s);
    }

    private static void lateRound(ScriptedSession s) {
        s.play(s.alice(), s.bob());
        stack(s, 2, 2);
        Round late = s.bob().turn(move(2, 0, 4)).round();
        s.load(BARS);
        s.begin();
        s.waitMillis(2500);
        s.bob().to(s.alice()).send(late);
        stack(s, 3, 1);
        end(s);
    }

    private static void portions(ScriptedSession s) {
        s.formLobby(s.alice(), s.bob());
        s.link();
        s.alice().exchange(new StartGame(), new GameStarting(0));
        s.alice().receiveFromServer(new LoadGame(BARS.subList(0, 4), List.of())).sendToServer(LOADED);
        s.bob().receiveFromServer(new LoadGame(BARS.subList(0, 2), List.of())).sendToServer(LOADED);
        s.begin();
        s.bob().receiveFromServer(new NewPieces(2, BARS.subList(0, 4)));
        s.alice().exchange(new GiveNewPieces(4, 4), new NewPieces(4, BARS.subList(0, 4)));
        stack(s, 5, 1);
        end(s);
    }

    /** Alice clears two rows in round 1, so Bob's stack is one row higher from round 11 on. */
    private static void penalty(ScriptedSession s) {
        s.play(s.alice(), s.bob());
        s.round(s.alice().turn(move(0, 0, 0), move(1, 2, 0), move(2, 4, 0), move(3, 6, 0)));
        s.round(s.alice().turn(move(4, 8, 0)));
        s.idle(10);
        s.round(s.bob().turn(move(0, 0, 1)));
        s.round(s.alice().turn(move(5, 0, 0)), s.bob().turn(move(1, 0, 3)));
        s.members.forEach(member -> member.sendToServer(results(new PlayerResult(0, 1, 2), new PlayerResult(1, 2, 0))));
        end(s);
    }

    private static void unfinishedScores(ScriptedSession s) {
        s.play(s.alice(), s.bob(), s.carol());
        s.round(s.alice().turn(move(0, 0, 0), move(1, 2, 0), move(2, 4, 0), move(3, 6, 0)));
        s.carol().leave();
        s.members.forEach(member -> s.carol().to(member).hangUp());
        s.round(s.alice().turn(move(4, 8, 0)), s.bob().turn(move(0, 0, 0)));
        s.bob().sendToServer(results(new PlayerResult(0, 1, 0), new PlayerResult(1, 2, 0)));
        s.alice()
                .sendToServer(results(new PlayerResult(0, 1, 2), new PlayerResult(1, 2, 0), new PlayerResult(2, 3, 0)));
        end(s);
    }

    private static void relays(ScriptedSession s) {
        s.play(s.alice(), s.bob(), s.carol());
        ScriptedDirection relay = s.bob().to(s.alice());
        List<Round> sent = new ArrayList<>();
        for (int piece = 0; piece < 3; piece++) {
            ScriptedPlayer.Turn turn = s.carol().turn(move(piece, 0, 2 * piece));
            sent.add(turn.round());
            s.carol().to(s.bob()).send(turn.round());
            relay.send(s.carol().relayed(turn.round()));
            s.alice().broadcast(s.alice().turn().round());
            s.bob().broadcast(s.bob().turn().round());
            s.carol().played(turn.round());
            s.waitMillis(100);
        }
        relay.send(s.carol().relayed(sent.get(0)));
        sent.forEach(s.carol().to(s.alice())::send);
        s.load(BARS);
        s.begin();
        s.bob().to(s.alice()).send(s.carol().relayed(sent.get(2)));
        s.alice().to(s.bob()).send(s.carol().relayed(sent.get(1)));
        stack(s, 3, 1);
        end(s);
    }

    /** Everybody puts one piece in each round on top of the one before. */
    private static void stack(ScriptedSession s, int roundCount, int pieceHeight) {
        for (int i = 0; i < roundCount; i++) {
            Move next = move(i, 0, i * pieceHeight);
            s.round(s.members.stream().map(member -> member.turn(next)).toArray(ScriptedPlayer.Turn[]::new));
        }
    }

    private static GameEnd results(PlayerResult... results) {
        return new GameEnd(List.of(results));
    }

    /** Lets the time for any missing message pass, and closes the links. */
    private static void end(ScriptedSession s) {
        s.waitMillis(11_000);
        s.members.forEach(member -> member.wire.hangUp());
        s.alice().to(s.bob()).hangUp();
    }
}

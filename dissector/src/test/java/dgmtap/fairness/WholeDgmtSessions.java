package dgmtap.fairness;

import static dgmtap.fairness.LawfulSession.dgmt;

import dgmtap.dgmt.board.Piece;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.ClientMessage.GameEnd;
import dgmtap.dgmt.wire.ClientMessage.GetLobbyList;
import dgmtap.dgmt.wire.ClientMessage.GiveNewPieces;
import dgmtap.dgmt.wire.ClientMessage.KickUserFromLobby;
import dgmtap.dgmt.wire.KeepAlive;
import dgmtap.dgmt.wire.LobbyListing;
import dgmtap.dgmt.wire.PeerMessage.Round;
import dgmtap.dgmt.wire.PlayerResult;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.JoinedLobby;
import dgmtap.dgmt.wire.ServerMessage.LobbyList;
import dgmtap.dgmt.wire.ServerMessage.NewPieces;
import dgmtap.dgmt.wire.ServerMessage.UpdateClientStatus;
import dgmtap.dgmt.wire.ServerMessage.UserCreation;
import dgmtap.script.ScriptedPlayer;
import dgmtap.script.ScriptedSession;
import dgmtap.script.SharedKeys;
import java.util.List;

/** Lawful DGMT sessions that go through several parts of the protocol. */
final class WholeDgmtSessions {
    static final List<LawfulSession> ALL = List.of(
            wholeGame(Revision.V1_2_0_4),
            wholeGame(Revision.V1_2_0_3),
            wholeGame(Revision.V1_1_0_1),
            wholeGame(Revision.V1_1_0_0),
            dgmt("accounts, lists and refusals", WholeDgmtSessions::accountsAndRefusals),
            dgmt("accounts, lists and refusals", Revision.V1_1_0_1, WholeDgmtSessions::accountsAndRefusals),
            dgmt("members come and go before a game", WholeDgmtSessions::membersComeAndGo),
            dgmt("members come and go before a game", Revision.V1_1_0_0, WholeDgmtSessions::membersComeAndGo),
            dgmt("a player returns with a new key", WholeDgmtSessions::returnWithANewKey),
            dgmt("a lobby ID is used again", WholeDgmtSessions::lobbyIdUsedAgain),
            dgmt("two games with other pieces", Revision.V1_2_0_3, WholeDgmtSessions::twoGames),
            dgmt("pieces are dealt one by one", WholeDgmtSessions::piecesOneByOne),
            dgmt("a player vanishes in a game", WholeDgmtSessions::playerVanishes),
            dgmt("the middle of three relays", WholeDgmtSessions::middlePlayerRelays),
            dgmt("the middle of three relays", Revision.V1_1_0_1, WholeDgmtSessions::middlePlayerRelays),
            dgmt("minutes of keep-alives", WholeDgmtSessions::keepAlives));

    private WholeDgmtSessions() {}

    private static LawfulSession wholeGame(Revision revision) {
        return dgmt("a whole game in " + revision, () -> ScriptedSession.wholeGame(revision));
    }

    private static void accountsAndRefusals(ScriptedSession session) {
        session.useServerKey();
        ScriptedPlayer alice = session.alice().greet();
        alice.exchange(
                alice.registration("Alice", ScriptedSession.PASSWORD), new UserCreation(Answers.Registration.SUCCESS));
        alice.exchange(alice.login(), alice.loggedIn()).exchange(new GetLobbyList(), new LobbyList(List.of()));
        alice.create(4, ScriptedSession.PASSWORD);
        ScriptedPlayer bob = session.bob().greet();
        bob.exchange(
                bob.registration("Alice", ScriptedSession.PASSWORD),
                new UserCreation(Answers.Registration.USERNAME_EXISTS));
        bob.exchange(bob.login(), bob.loggedIn()).exchange(new GetLobbyList(), listOfOneLobby(session));
        bob.exchange(
                bob.joining("Wrong#2011"),
                new JoinedLobby(session.lobbyId, Answers.Join.WRONG_PASSWORD, "", 0, 0, 0, 0, List.of()));
        bob.join(ScriptedSession.PASSWORD);
        session.link();
        session.carol().logIn().exchange(new GetLobbyList(), listOfOneLobby(session));
        leave(session, bob);
        session.carol().exchange(new GetLobbyList(), listOfOneLobby(session));
    }

    private static LobbyList listOfOneLobby(ScriptedSession session) {
        return new LobbyList(
                List.of(new LobbyListing(session.lobbyId, "den", session.members.size(), 4, true, "Alice")));
    }

    /** Carol is kicked and Bob leaves. Then Carol returns under Bob's peer ID, and plays. */
    private static void membersComeAndGo(ScriptedSession session) {
        session.formLobby(session.alice(), session.bob(), session.carol());
        session.link();
        ScriptedPlayer carol = session.carol();
        session.alice().sendToServer(new KickUserFromLobby(carol.peerId));
        session.members.forEach(member -> member.receiveFromServer(
                new UpdateClientStatus(session.lobbyId, Answers.Status.KICKED, carol.peerId, null)));
        session.members.remove(carol);
        session.members.forEach(member -> member.to(carol).hangUp());
        leave(session, session.bob());
        carol.join("");
        session.link();
        playShortGame(session, Piece.O);
    }

    private static void returnWithANewKey(ScriptedSession session) {
        session.formLobby(session.alice(), session.bob());
        session.link();
        session.bob().to(session.alice()).send(session.bob().chat("back soon"));
        leave(session, session.bob());
        session.bob().wire.hangUp();
        session.bob().key = SharedKeys.peer(session.revision, 2);
        session.bob().logIn().join("");
        session.link();
        session.bob().to(session.alice()).send(session.bob().chat("back"));
        playShortGame(session, Piece.O);
    }

    private static void lobbyIdUsedAgain(ScriptedSession session) {
        session.formLobby(session.alice(), session.bob());
        session.link();
        playShortGame(session, Piece.O);
        leave(session, session.bob());
        leave(session, session.alice());
        session.sessionId = session.random.nextLong();
        session.bob().create(4, null);
        session.alice().join("");
        session.link();
        playShortGame(session, Piece.I);
    }

    private static void twoGames(ScriptedSession session) {
        session.formLobby(session.alice(), session.bob());
        session.link();
        playShortGame(session, Piece.O);
        playShortGame(session, Piece.I);
    }

    private static void piecesOneByOne(ScriptedSession session) {
        session.formLobby(session.alice(), session.bob());
        session.link();
        session.load(List.of(Piece.O));
        session.begin();
        for (int piece = 0; piece < 4; piece++) {
            session.round(session.bob().turn(ScriptedPlayer.move(piece, 0, 2 * piece)));
            NewPieces next = new NewPieces(piece + 1, List.of(Piece.O));
            session.bob().sendToServer(new GiveNewPieces(piece + 1, 1));
            session.members.forEach(member -> member.receiveFromServer(next));
        }
    }

    private static void playerVanishes(ScriptedSession session) {
        session.play(session.alice(), session.bob(), session.carol());
        session.idle(2);
        ScriptedPlayer carol = session.carol();
        session.members.remove(carol);
        carol.wire.hangUp();
        session.members.forEach(member -> carol.to(member).hangUp());
        session.members.forEach(member -> member.receiveFromServer(carol.departure()));
        session.idle(3);
    }

    /** Alice and Carol have no link, so Bob passes their rounds on. */
    private static void middlePlayerRelays(ScriptedSession session) {
        ScriptedPlayer alice = session.alice();
        ScriptedPlayer bob = session.bob();
        ScriptedPlayer carol = session.carol();
        session.formLobby(alice, bob, carol);
        if (session.revision.isLegacy()) {
            alice.shakeHands(bob);
            bob.shakeHands(carol);
        } else {
            bob.shakeHands(alice);
            carol.shakeHands(bob);
        }
        session.load(ScriptedSession.PIECES);
        session.begin();
        for (int piece = 0; piece < 3; piece++) {
            ScriptedPlayer.Turn fromAlice = alice.turn(ScriptedPlayer.move(piece, 0, 2 * piece));
            ScriptedPlayer.Turn fromCarol = carol.turn(ScriptedPlayer.move(piece, 2 * piece, 0));
            session.round(fromAlice, fromCarol);
            relay(fromAlice.round(), alice, bob, carol);
            relay(fromCarol.round(), carol, bob, alice);
        }
    }

    private static void relay(Round round, ScriptedPlayer author, ScriptedPlayer relay, ScriptedPlayer receiver) {
        relay.to(receiver).send(author.relayed(round));
    }

    private static void keepAlives(ScriptedSession session) {
        session.formLobby(session.alice(), session.bob());
        session.link();
        for (int i = 0; i < 4; i++) {
            session.waitMillis(50_000);
            session.members.forEach(member -> member.sendToServer(new KeepAlive()));
            session.alice().to(session.bob()).send(new KeepAlive());
            session.bob().to(session.alice()).send(new KeepAlive());
        }
    }

    /** The first member plays two pieces side by side. The game is given up, so nobody has a rank. */
    private static void playShortGame(ScriptedSession session, Piece piece) {
        session.load(List.of(piece, piece));
        session.begin();
        session.round(session.members.get(0).turn(ScriptedPlayer.move(0, 0, 0)));
        session.round(session.members.get(0).turn(ScriptedPlayer.move(1, piece == Piece.O ? 2 : 4, 0)));
        session.idle(1);
        GameEnd results = new GameEnd(session.members.stream()
                .map(member -> new PlayerResult(member.peerId, 0, 0))
                .toList());
        session.members.forEach(member -> member.sendToServer(results));
    }

    private static void leave(ScriptedSession session, ScriptedPlayer leaver) {
        leaver.leave();
        session.members.forEach(member -> member.to(leaver).hangUp());
    }
}

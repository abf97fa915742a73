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
import dgmtap.scene.Actor;
import dgmtap.scene.Keys;
import dgmtap.scene.Scene;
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
        return dgmt("a whole game in " + revision, () -> Scene.wholeGame(revision));
    }

    private static void accountsAndRefusals(Scene scene) {
        scene.useServerKey();
        Actor alice = scene.alice().greet();
        alice.ask(alice.registration("Alice", Scene.PASSWORD), new UserCreation(Answers.Registration.SUCCESS));
        alice.ask(alice.login(), alice.loggedIn()).ask(new GetLobbyList(), new LobbyList(List.of()));
        alice.create(4, Scene.PASSWORD);
        Actor bob = scene.bob().greet();
        bob.ask(bob.registration("Alice", Scene.PASSWORD), new UserCreation(Answers.Registration.USERNAME_EXISTS));
        bob.ask(bob.login(), bob.loggedIn()).ask(new GetLobbyList(), listOfOneLobby(scene));
        bob.ask(
                bob.joining("Wrong#2011"),
                new JoinedLobby(scene.lobbyId, Answers.Join.WRONG_PASSWORD, "", 0, 0, 0, 0, List.of()));
        bob.join(Scene.PASSWORD);
        scene.link();
        scene.carol().logIn().ask(new GetLobbyList(), listOfOneLobby(scene));
        leave(scene, bob);
        scene.carol().ask(new GetLobbyList(), listOfOneLobby(scene));
    }

    private static LobbyList listOfOneLobby(Scene scene) {
        return new LobbyList(List.of(new LobbyListing(scene.lobbyId, "den", scene.members.size(), 4, true, "Alice")));
    }

    /** Carol is kicked and Bob leaves. Then Carol returns under Bob's peer ID, and plays. */
    private static void membersComeAndGo(Scene scene) {
        scene.gather(scene.alice(), scene.bob(), scene.carol());
        scene.link();
        Actor carol = scene.carol();
        scene.alice().say(new KickUserFromLobby(carol.peerId));
        scene.members.forEach(member ->
                member.hear(new UpdateClientStatus(scene.lobbyId, Answers.Status.KICKED, carol.peerId, null)));
        scene.members.remove(carol);
        scene.members.forEach(member -> member.to(carol).hangUp());
        leave(scene, scene.bob());
        carol.join("");
        scene.link();
        playShortGame(scene, Piece.O);
    }

    private static void returnWithANewKey(Scene scene) {
        scene.gather(scene.alice(), scene.bob());
        scene.link();
        scene.bob().to(scene.alice()).send(scene.bob().chat("back soon"));
        leave(scene, scene.bob());
        scene.bob().wire.hangUp();
        scene.bob().key = Keys.peer(scene.revision, 2);
        scene.bob().logIn().join("");
        scene.link();
        scene.bob().to(scene.alice()).send(scene.bob().chat("back"));
        playShortGame(scene, Piece.O);
    }

    private static void lobbyIdUsedAgain(Scene scene) {
        scene.gather(scene.alice(), scene.bob());
        scene.link();
        playShortGame(scene, Piece.O);
        leave(scene, scene.bob());
        leave(scene, scene.alice());
        scene.sessionId = scene.random.nextLong();
        scene.bob().create(4, null);
        scene.alice().join("");
        scene.link();
        playShortGame(scene, Piece.I);
    }

    private static void twoGames(Scene scene) {
        scene.gather(scene.alice(), scene.bob());
        scene.link();
        playShortGame(scene, Piece.O);
        playShortGame(scene, Piece.I);
    }

    private static void piecesOneByOne(Scene scene) {
        scene.gather(scene.alice(), scene.bob());
        scene.link();
        scene.load(List.of(Piece.O));
        scene.begin();
        for (int piece = 0; piece < 4; piece++) {
            scene.round(scene.bob().turn(Actor.move(piece, 0, 2 * piece)));
            NewPieces next = new NewPieces(piece + 1, List.of(Piece.O));
            scene.bob().say(new GiveNewPieces(piece + 1, 1));
            scene.members.forEach(member -> member.hear(next));
        }
    }

    private static void playerVanishes(Scene scene) {
        scene.play(scene.alice(), scene.bob(), scene.carol());
        scene.idle(2);
        Actor carol = scene.carol();
        scene.members.remove(carol);
        carol.wire.hangUp();
        scene.members.forEach(member -> carol.to(member).hangUp());
        scene.members.forEach(member -> member.hear(carol.departure()));
        scene.idle(3);
    }

    /** Alice and Carol have no link, so Bob passes their rounds on. */
    private static void middlePlayerRelays(Scene scene) {
        Actor alice = scene.alice();
        Actor bob = scene.bob();
        Actor carol = scene.carol();
        scene.gather(alice, bob, carol);
        if (scene.revision.isLegacy()) {
            alice.shakeHands(bob);
            bob.shakeHands(carol);
        } else {
            bob.shakeHands(alice);
            carol.shakeHands(bob);
        }
        scene.load(Scene.PIECES);
        scene.begin();
        for (int piece = 0; piece < 3; piece++) {
            Actor.Turn fromAlice = alice.turn(Actor.move(piece, 0, 2 * piece));
            Actor.Turn fromCarol = carol.turn(Actor.move(piece, 2 * piece, 0));
            scene.round(fromAlice, fromCarol);
            relay(fromAlice.round(), alice, bob, carol);
            relay(fromCarol.round(), carol, bob, alice);
        }
    }

    private static void relay(Round round, Actor author, Actor relay, Actor receiver) {
        relay.to(receiver).send(author.relayed(round));
    }

    private static void keepAlives(Scene scene) {
        scene.gather(scene.alice(), scene.bob());
        scene.link();
        for (int i = 0; i < 4; i++) {
            scene.waitMillis(50_000);
            scene.members.forEach(member -> member.say(new KeepAlive()));
            scene.alice().to(scene.bob()).send(new KeepAlive());
            scene.bob().to(scene.alice()).send(new KeepAlive());
        }
    }

    /** The first member plays two pieces side by side. The game is given up, so nobody has a rank. */
    private static void playShortGame(Scene scene, Piece piece) {
        scene.load(List.of(piece, piece));
        scene.begin();
        scene.round(scene.members.get(0).turn(Actor.move(0, 0, 0)));
        scene.round(scene.members.get(0).turn(Actor.move(1, piece == Piece.O ? 2 : 4, 0)));
        scene.idle(1);
        GameEnd results = new GameEnd(scene.members.stream()
                .map(member -> new PlayerResult(member.peerId, 0, 0))
                .toList());
        scene.members.forEach(member -> member.say(results));
    }

    private static void leave(Scene scene, Actor leaver) {
        leaver.leave();
        scene.members.forEach(member -> member.to(leaver).hangUp());
    }
}

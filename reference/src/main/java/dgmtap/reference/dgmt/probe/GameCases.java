package dgmtap.reference.dgmt.probe;

import static dgmtap.reference.dgmt.probe.Verdict.advise;
import static dgmtap.reference.dgmt.probe.Verdict.given;
import static dgmtap.reference.dgmt.probe.Verdict.require;
import static dgmtap.reference.dgmt.probe.Verdict.requireEqual;
import static java.util.Objects.requireNonNullElse;

import dgmtap.dgmt.board.Piece;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.ClientMessage.GetLobbyList;
import dgmtap.dgmt.wire.ClientMessage.GiveNewPieces;
import dgmtap.dgmt.wire.ClientMessage.LoadedGame;
import dgmtap.dgmt.wire.ClientMessage.StartGame;
import dgmtap.dgmt.wire.ServerMessage.BeginGame;
import dgmtap.dgmt.wire.ServerMessage.GameStarting;
import dgmtap.dgmt.wire.ServerMessage.LoadGame;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Starting a game, and its pieces. */
final class GameCases {
    private static final int FAR_AHEAD = 100;

    private GameCases() {}

    static void addTo(List<Case<Trial>> cases) {
        start(new Case.Section<>("3.11 Starting a game", cases));
        begin(new Case.Section<>("3.12, 3.13 Loading and beginning", cases));
        pieces(new Case.Section<>("3.14 Pieces", cases));
    }

    private static void start(Case.Section<Trial> cases) {
        cases.add("start-answer", "START_GAME is answered with GAME_STARTING", t -> {
            GameStarting answer = t.lobby(2).get(0).line.ask(new StartGame(), GameStarting.class);
            require(!answer.isRefusal(), "the answer 0", answer.summary());
        });
        cases.add("start-loads-all", "Every member is told to load the game", t -> t.start(t.lobby(3)));
        cases.add("start-only-creator", "Only the creator starts a game", t -> {
            List<Client> members = t.lobby(2);
            members.get(1).line.send(new StartGame());
            members.get(0).line.expectNo(LoadGame.class, "LOAD_GAME", any -> true);
            // That says nothing of a server on which nobody can start.
            t.loading(2);
        });
        cases.add("start-outside-lobby", "A user without a lobby starts none", t -> {
            Client client = t.user();
            client.line.send(new StartGame());
            client.line.expectNo(LoadGame.class, "LOAD_GAME", any -> true);
            // GAME_STARTING has no answer for a refusal.
            advise(() -> client.expectNoSuccess(GameStarting.class));
        });
    }

    private static void begin(Case.Section<Trial> cases) {
        cases.add("load-same-pieces", "Everyone gets the same first pieces", t -> {
            List<Client> members = t.lobby(3);
            List<LoadGame> loads = given(() -> t.start(members));
            loads.forEach(load -> requireEqual("the pieces", loads.get(0).pieces(), load.pieces()));
        });
        cases.add("begin-all", "Once all have loaded, all are told to begin", t -> t.begin(t.loading(3)));
        cases.add("begin-waits", "The game does not begin before the last has loaded", t -> {
            List<Client> members = t.loading(3);
            members.subList(0, 2).forEach(member -> member.line.send(new LoadedGame(Answers.Load.SUCCESS, List.of())));
            requireNoBeginning(t, members.get(0));
        });
        cases.add("begin-needs-success", "The game does not begin if one cannot reach its peers", t -> {
            List<Client> members = t.loading(2);
            members.get(0).line.send(new LoadedGame(Answers.Load.SUCCESS, List.of()));
            members.get(1).line.send(new LoadedGame(Answers.Load.PEERS_UNREACHABLE, List.of(members.get(0).peerId)));
            requireNoBeginning(t, members.get(0));
        });
    }

    /** Another game is played too, since this says nothing of a server on which none begins. */
    private static void requireNoBeginning(Trial trial, Client creator) {
        creator.line.expectNo(BeginGame.class, "BEGIN_GAME", any -> true);
        trial.playing(2);
    }

    private static void pieces(Case.Section<Trial> cases) {
        // Whether to react to a request is at the server's discretion.
        cases.add("pieces-at-offset", "Pieces come at the offset that is asked for", t -> {
            Hand hand = hands(t).get(0);
            advise(() -> {
                hand.fetch(hand.next());
                hand.fetch(hand.next());
                hand.fetch(hand.next() + FAR_AHEAD);
            });
        });
        cases.add("pieces-same-for-all", "Everyone gets the same piece for one number", t -> {
            List<Hand> hands = hands(t);
            long next = hands.get(0).next();
            for (Hand hand : hands) {
                given(() -> hand.fetch(next));
                t.stage.pause(Line.QUIET);
            }
            for (Hand hand : hands) {
                hand.ask(next + FAR_AHEAD);
                t.stage.pause(Line.QUIET);
            }
            Map<Long, Piece> known = new HashMap<>();
            hands.forEach(hand -> hand.forEachDealt((number, piece) ->
                    requireEqual("as piece " + number, known.computeIfAbsent(number, any -> piece), piece)));
        });
        cases.add("session-well-formed", "In a whole session, check finds nothing against the server", t -> {
            t.stage.run(t.tap::beginExamination);
            List<Client> players = t.playing(3);
            players.get(0).line.send(new GiveNewPieces(Hand.BATCH, Hand.BATCH));
            Client refused = t.user();
            refused.line.send(new GetLobbyList());
            refused.line.send(refused.creation(refused.username, 4, "abc"));
            Client stranger = t.greeted();
            stranger.line.send(stranger.login(refused.username + "x", Client.PASSWORD));
            t.stage.pause(Line.QUIET);
            Tap.judge(t.stage.call(t.tap::endExamination).findings().stream()
                    .filter(group ->
                            requireNonNullElse(group.first().culprit(), "").startsWith("server")));
        });
    }

    private static List<Hand> hands(Trial trial) {
        List<Client> players = trial.lobby(2);
        return given(() -> {
            int firstCount = trial.start(players).get(0).pieces().size();
            trial.begin(players);
            return players.stream()
                    .map(player -> new Hand(player.line, firstCount, trial.patience))
                    .toList();
        });
    }
}

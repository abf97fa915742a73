package dgmtap.dgmt.check;

import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.ClientMessage;
import dgmtap.dgmt.wire.ClientMessage.GameEnd;
import dgmtap.dgmt.wire.ClientMessage.LoadedGame;
import dgmtap.dgmt.wire.MessageType;
import dgmtap.dgmt.wire.ServerMessage;
import dgmtap.dgmt.wire.ServerMessage.BeginGame;
import dgmtap.dgmt.wire.ServerMessage.GameStarting;
import dgmtap.dgmt.wire.ServerMessage.LoadGame;
import dgmtap.dgmt.wire.ServerMessage.NewPieces;
import dgmtap.finding.CommonRules;
import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Follows one client through loading and playing, and holds what its connection shows to the others'. */
final class GameTracker {
    /** A server loads a game for all players at once. */
    private static final Duration LOADING_SPREAD = Duration.ofSeconds(30);

    private GameTracker() {}

    static void clientSays(Exhibit exhibit, Client client, ClientMessage message) {
        Seat seat = client.seat();
        if (seat == null) {
            return;
        }
        if (message instanceof LoadedGame loaded) {
            client.due.settle(MessageType.LOADED_GAME);
            if (seat.game != null) {
                loaded(exhibit, seat, seat.game, loaded.answer() == Answers.Load.SUCCESS);
            }
        } else if (message instanceof GameEnd end && seat.game != null && seat.isIntact()) {
            seat.game.results().check(exhibit, end);
        }
    }

    private static void loaded(Exhibit exhibit, Seat seat, Game game, boolean succeeded) {
        Player own = game.player(seat.own().peerId(), seat.own().name());
        own.hasFailedToLoad = !succeeded;
        if (!succeeded) {
            // It may still reach its peers, and answer again.
            return;
        }
        seat.phase = Seat.Phase.LOADED;
        own.loadedAt = exhibit.moment();
        if (game.players().stream().allMatch(player -> player.loadedAt != null)) {
            owe(
                    exhibit,
                    seat,
                    MessageType.BEGIN_GAME,
                    "once all had loaded",
                    other -> other.phase == Seat.Phase.LOADED);
        }
    }

    /** The request is null for a message that answers none. */
    static void serverSays(Exhibit exhibit, Client client, ServerMessage message, @Nullable Request request) {
        Seat seat = client.seat();
        // A connection with a gap may have missed a change of game or lobby: it is believed only for want of a better.
        if (seat == null || (!seat.isIntact() && seat.lobby().isWatched())) {
            return;
        }
        Game game = seat.game;
        if (message instanceof GameStarting starting && !starting.isRefusal() && request != null) {
            Game latest = seat.lobby().latestGame();
            boolean hasLoaded = latest != null && latest.loadedAt().nanos() >= request.moment.nanos();
            owe(
                    exhibit,
                    seat,
                    MessageType.LOAD_GAME,
                    "after accepting START_GAME",
                    other -> !hasLoaded || other.game != latest);
        } else if (message instanceof LoadGame load) {
            load(exhibit, seat, load);
        } else if (message instanceof NewPieces dealt) {
            seat.hasStrayPieces |= game == null;
            if (game != null) {
                game.dealt(exhibit, seat, dealt.offset(), dealt.pieces());
            }
        } else if (message instanceof BeginGame && game != null) {
            begin(exhibit, seat, game);
        }
    }

    private static void owe(Exhibit exhibit, Seat seat, MessageType type, String when, Predicate<Seat> isOwed) {
        for (Seat each : seat.lobby().seats()) {
            if (each.isIntact() && isOwed.test(each) && seat.seen(each.own().peerId()) == each.own()) {
                each.client()
                        .due
                        .add(DueReplies.Due.unasked(
                                type, exhibit.place(), type + " to " + each.client().name + " " + when));
            }
        }
    }

    private static void load(Exhibit exhibit, Seat seat, LoadGame load) {
        Game game = seat.lobby().latestGame();
        if (game == null
                || game == seat.game
                || !game.isLoaded()
                || !seat.own().isKnownAt(game.loadedAt())
                || exhibit.moment().isLaterThan(game.loadedAt(), LOADING_SPREAD)) {
            game = seat.lobby().beginGame(exhibit.hearing());
        }
        game.load(seat, load.turnOrder());
        game.dealt(exhibit, seat, 0, load.pieces());
        seat.game = game;
        seat.phase = Seat.Phase.LOADING;
        DueReplies due = seat.client().due;
        due.settleAll(MessageType.LOAD_GAME, MessageType.LOADED_GAME, MessageType.BEGIN_GAME);
        // The answer to START_GAME matters only if it is an error.
        due.excuse(MessageType.GAME_STARTING);
        due.add(DueReplies.Due.unasked(MessageType.LOADED_GAME, exhibit.place(), "LOADED_GAME in answer to LOAD_GAME")
                .excused(exhibit.hasError()));
    }

    private static void begin(Exhibit exhibit, Seat seat, Game game) {
        seat.phase = Seat.Phase.PLAYING;
        seat.hasBegunAny = true;
        seat.client().due.settleAll(MessageType.LOADED_GAME, MessageType.BEGIN_GAME);
        boolean isFirst = game.begunAt() == null;
        game.begin(seat.own().peerId(), exhibit.moment());
        for (Player other : isFirst && !exhibit.hasError() ? List.copyOf(game.players()) : List.<Player>of()) {
            exhibit.hearing()
                    .atConclusion(
                            () -> other.seat == null || other.loadedAt != null, report -> checkLoaded(exhibit, other));
        }
    }

    private static void checkLoaded(Exhibit exhibit, Player player) {
        Seat seat = player.seat;
        boolean hadLoaded = player.loadedAt != null && !player.loadedAt.isLaterThan(exhibit.moment(), Absences.SKEW);
        if (seat != null
                && !hadLoaded
                && seat.client().isTracked
                && (seat.own().staysAfter(exhibit.moment())
                        || (player.hasFailedToLoad && seat.own().isKnownAt(exhibit.moment())))) {
            String message = exhibit.title() + " comes without a successful LOADED_GAME from " + player.name;
            seat.client().absences.report(exhibit, exhibit.finding(CommonRules.OUT_OF_STATE, "type", message));
        }
    }
}

package dgmtap.dgmt.check;

import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.ClientMessage;
import dgmtap.dgmt.wire.ClientMessage.GameEnd;
import dgmtap.dgmt.wire.ClientMessage.LoadedGame;
import dgmtap.dgmt.wire.MessageType;
import dgmtap.dgmt.wire.ServerMessage;
import dgmtap.dgmt.wire.ServerMessage.BeginGame;
import dgmtap.dgmt.wire.ServerMessage.LoadGame;
import dgmtap.dgmt.wire.ServerMessage.NewPieces;
import java.time.Duration;

/**
 * Follows one client through loading and playing, and holds the pieces and results on its connection to the others'.
 */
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
            // After a failure the client may still reach its peers, and answer again.
            seat.phase = loaded.answer() == Answers.Load.SUCCESS ? Seat.Phase.LOADED : Seat.Phase.LOADING;
        } else if (message instanceof GameEnd end && seat.game != null && seat.isIntact()) {
            seat.game.results().check(exhibit, end);
        }
    }

    static void serverSays(Exhibit exhibit, Client client, ServerMessage message) {
        Seat seat = client.seat();
        // A connection with a gap may have missed a change of game or lobby: it is believed only for want of a better.
        if (seat == null || (!seat.isIntact() && seat.lobby().isWatched())) {
            return;
        }
        Game game = seat.game;
        if (message instanceof LoadGame load) {
            load(exhibit, seat, load);
        } else if (message instanceof NewPieces dealt) {
            seat.hasStrayPieces |= game == null;
            if (game != null) {
                game.deal().add(exhibit, dealt.offset(), dealt.pieces(), seat.isIntact());
            }
        } else if (message instanceof BeginGame && game != null) {
            seat.phase = Seat.Phase.PLAYING;
            client.due.settle(MessageType.LOADED_GAME);
            game.begin(seat.own().peerId(), exhibit.moment());
        }
    }

    private static void load(Exhibit exhibit, Seat seat, LoadGame load) {
        Game game = seat.lobby().latestGame();
        if (game == null
                || game == seat.game
                || !game.wasLoadedFor(seat.own())
                || exhibit.moment().isLaterThan(game.loadedAt(), LOADING_SPREAD)) {
            game = seat.lobby().beginGame(exhibit.hearing());
        }
        game.load(seat, load.turnOrder());
        game.deal().add(exhibit, 0, load.pieces(), seat.isIntact());
        seat.game = game;
        seat.phase = Seat.Phase.LOADING;
        DueReplies due = seat.client().due;
        due.settle(MessageType.LOADED_GAME);
        due.add(new DueReplies.Due(MessageType.LOADED_GAME, exhibit.place(), "LOADED_GAME in answer to LOAD_GAME")
                .excused(exhibit.hasError()));
    }
}

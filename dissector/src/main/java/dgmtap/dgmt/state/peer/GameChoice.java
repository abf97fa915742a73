package dgmtap.dgmt.state.peer;

import dgmtap.dgmt.event.ObservedMessage;
import dgmtap.dgmt.state.game.Game;
import dgmtap.dgmt.state.game.GameRegistry;
import dgmtap.dgmt.state.game.Player;
import dgmtap.dgmt.state.lobby.Lobby;
import dgmtap.stream.Moment;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Decides which game a round belongs to. A lobby keeps its session ID from game to game, so only LOAD_GAME and
 * the round numbers tell games apart.
 */
final class GameChoice {
    /**
     * For this long after a game begins, a round whose number goes on counting may be a late one of the last game.
     */
    private static final Duration CHANGEOVER = Duration.ofSeconds(2);
    /** How far one link may lag behind another, in rounds. */
    private static final int MAX_LAG = 10;

    private GameChoice() {}

    /** The game, number and time of a stream's latest round. */
    record Position(Game game, long number, Moment moment) {}

    /** The game that the server had loaded for this round, if the capture shows one. */
    static @Nullable Game loadedFor(
            GameRegistry games, Lobby lobby, long number, Moment moment, @Nullable Position before) {
        Game loaded = games.gameAt(lobby, moment.nanos());
        boolean needsNewGame = number == 0 && (loaded == null || (before != null && before.game() == loaded));
        return needsNewGame ? games.gameAt(lobby, moment.nanos() + ObservedMessage.MAX_CAPTURE_SKEW.toNanos()) : loaded;
    }

    /** Empty if the round starts a game that is not known yet. */
    static Optional<Game> choose(
            GameRegistry games,
            RoundStream.Arrival arrival,
            @Nullable Position before,
            boolean followsGap,
            @Nullable Integer authorId) {
        Moment moment = arrival.observed().moment();
        long number = arrival.round().number();
        Game newest = loadedFor(games, arrival.lobby(), number, moment, before);
        if (before == null) {
            return Optional.ofNullable(newest).filter(game -> !isLongUnderWay(game, number, authorId));
        }
        boolean startsOver =
                arrival.belongs() && number <= before.number && (followsGap || (number == 0 && before.number > 0));
        if (newest == null
                || newest.loadedAt().nanos() <= before.game().loadedAt().nanos()) {
            return startsOver ? Optional.empty() : Optional.of(before.game());
        }
        Moment begunAt = newest.begunAt();
        boolean isPastIt = begunAt != null
                && moment.nanos() > begunAt.nanos()
                && (moment.isLaterThan(begunAt, CHANGEOVER)
                        || moment.isLaterThan(before.moment, CHANGEOVER.dividedBy(4)));
        return Optional.of(number <= before.number || isPastIt ? newest : before.game());
    }

    /**
     * Whether a round 0 on a new link cannot be of this game: no server began it, and its author is far into it.
     */
    private static boolean isLongUnderWay(Game game, long number, @Nullable Integer authorId) {
        Player author = authorId == null ? null : game.find(authorId);
        return number == 0
                && game.begunAt() == null
                && author != null
                && !author.log().versionsOf(MAX_LAG).isEmpty();
    }
}

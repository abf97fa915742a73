package dgmtap.dgmt.state.peer;

import static java.util.Objects.requireNonNull;

import dgmtap.dgmt.event.ObservedMessage;
import dgmtap.dgmt.state.game.Game;
import dgmtap.dgmt.state.game.GameRegistry;
import dgmtap.dgmt.state.game.Player;
import dgmtap.dgmt.state.game.RoundLog;
import dgmtap.dgmt.state.lobby.Lobby;
import dgmtap.dgmt.state.lobby.Member;
import dgmtap.dgmt.wire.Move;
import dgmtap.dgmt.wire.RoundHash;
import dgmtap.stream.Moment;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides which game a round belongs to. A lobby keeps its session ID from game to game, so only LOAD_GAME and
 * the round numbers tell games apart.
 */
final class GameChoice {
    /** For this long after a game begins, a round that follows a gap or is relayed may be one of the last game. */
    private static final Duration CHANGEOVER = Duration.ofSeconds(2);
    /** For this long after a game is loaded, a round 0 on a link that stalled may be that of the game before. */
    private static final Duration MAX_START_DELAY = Duration.ofSeconds(10);
    /** No link is taken to lag by more than this. */
    private static final Duration MAX_DELAY = Duration.ofSeconds(30);
    /** How far one link may lag behind another, in rounds. */
    private static final int MAX_LAG = 10;

    private GameChoice() {}

    /** The game, number and time of a stream's latest round, and the number of its latest piece in that game, or -1. */
    record Position(Game game, long number, Moment moment, long pieceNumber) {
        /** Returns the position after a round. {@code before} is null for the stream's first round in the game. */
        static Position after(@Nullable Position before, Game game, RoundStream.Arrival arrival) {
            List<Move> moves = arrival.round().moves();
            long earlierPiece = before == null ? -1 : before.pieceNumber;
            return new Position(
                    game,
                    arrival.round().number(),
                    arrival.observed().moment(),
                    moves.isEmpty() ? earlierPiece : moves.get(moves.size() - 1).pieceNumber());
        }

        boolean isBefore(Game other) {
            return game.precedes(other);
        }
    }

    /** The game that the server had loaded for this round, if the capture shows one. */
    static @Nullable Game loadedFor(
            GameRegistry games, Lobby lobby, long number, Moment moment, @Nullable Position before) {
        Game loaded = games.gameAt(lobby, moment);
        if (number > 0 || (loaded != null && mayStart(loaded, before))) {
            return loaded;
        }
        // The capture may show a round 0 just before the LOAD_GAME that caused it.
        Moment latest = new Moment(moment.nanos() + ObservedMessage.MAX_CAPTURE_SKEW.toNanos(), 0);
        return games.recentGames(lobby, latest).stream()
                .filter(game -> !game.wasLoadedBy(moment) && mayStart(game, before))
                .findFirst()
                .orElse(loaded);
    }

    private static boolean mayStart(Game game, @Nullable Position before) {
        return !game.isAbandoned() && (before == null || before.isBefore(game));
    }

    /**
     * Returns the game that a round 0 probably belongs to if its link lags by a whole game, or null. That is a game
     * between the same two members, which this link has not carried, and after which another has just been loaded.
     */
    static @Nullable Game supersededGame(
            GameRegistry games, RoundStream.Arrival arrival, @Nullable Position before, @Nullable Member recipient) {
        Member author = arrival.author();
        if (arrival.round().number() > 0 || author == null || recipient == null) {
            return null;
        }
        Moment moment = arrival.observed().moment();
        List<Game> recent = games.recentGames(arrival.lobby(), moment);
        for (int i = 0; i + 1 < recent.size(); i++) {
            Game game = recent.get(i);
            if (game.begunAt() != null
                    && mayStart(game, before)
                    && game.hasMember(author)
                    && game.hasMember(recipient)
                    && !moment.isLaterThan(recent.get(i + 1).loadedAt(), MAX_START_DELAY)) {
                RoundLog log = requireNonNull(game.find(author.peerId())).log();
                if (log.isEmpty() || log.contains(arrival.observed().signedDigest())) {
                    return game;
                }
            }
        }
        return null;
    }

    /**
     * Whether a round that the capture shows before this game's LOAD_GAME may be of an earlier game, whose LOAD_GAME
     * the capture lacks. A complete server link of the author or of the lobby's creator rules that out.
     */
    static boolean mayBeOfUnseenGame(Game game, RoundStream.Arrival arrival) {
        Moment moment = arrival.observed().moment();
        return !game.wasLoadedBy(moment)
                && game.players().stream()
                        .flatMap(player -> Stream.ofNullable(player.membership()))
                        .filter(membership -> membership.own() == arrival.author() || membership.hasCreatedLobby())
                        .noneMatch(membership ->
                                membership.isIntact() && membership.own().isKnownAt(moment));
    }

    /** Whether rounds of a game before this one may still be under way at that moment. */
    static boolean followsEarlierGame(GameRegistry games, Game game, Moment moment) {
        return !moment.isLaterThan(game.loadedAt(), MAX_START_DELAY)
                && games.recentGames(game.lobby(), moment).stream().anyMatch(earlier -> earlier.precedes(game));
    }

    /** Whether a later game than this one had been loaded by that moment. */
    static boolean isSuperseded(GameRegistry games, Game game, Moment moment) {
        Game newest = games.gameAt(game.lobby(), moment);
        return newest != null && game.precedes(newest);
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
        boolean isRelayed = arrival.observed().isRelayed();
        boolean goesOn = before != null && number > before.number && (newest == null || !before.isBefore(newest));
        if (isRelayed && !goesOn && authorId != null) {
            Optional<Game> original = gameOfOriginal(games, arrival, authorId);
            if (original.isPresent()) {
                return original;
            }
        }
        if (before == null) {
            return Optional.ofNullable(newest).filter(game -> !isLongUnderWay(game, number, authorId));
        }
        if (newest == null || !before.isBefore(newest)) {
            boolean startsOver =
                    arrival.belongs() && number <= before.number && (followsGap || (number == 0 && before.number > 0));
            return startsOver ? Optional.empty() : Optional.of(before.game());
        }
        boolean isOfNewest = number <= before.number
                || ((followsGap || isRelayed)
                        ? isPastChangeover(newest, before, moment)
                        : showsNewGame(newest, before, arrival));
        return Optional.of(isOfNewest ? newest : before.game());
    }

    /**
     * Finds the game in which a relayed round has been seen before. A relay may pass rounds on late, twice or out of
     * order. An empty round can be the same in every game, so it counts only as a recent copy in the newest.
     */
    private static Optional<Game> gameOfOriginal(GameRegistry games, RoundStream.Arrival arrival, int authorId) {
        Moment moment = arrival.observed().moment();
        boolean isUnique = RoundLog.isDistinctive(arrival.round());
        Game newest = games.gameAt(arrival.lobby(), moment);
        return games.recentGames(arrival.lobby(), moment).stream()
                .filter(game -> {
                    Player author = game.find(authorId);
                    RoundLog.Entry original = author == null
                            ? null
                            : author.log().withHash(arrival.observed().signedDigest());
                    return original != null
                            && (isUnique || (game == newest && game.isLoaded()))
                            && !moment.isLaterThan(original.moment(), isUnique ? MAX_START_DELAY : CHANGEOVER);
                })
                .reduce((older, newer) -> newer);
    }

    private static boolean isPastChangeover(Game newest, Position before, Moment moment) {
        Moment begunAt = newest.begunAt();
        return begunAt != null
                && moment.nanos() > begunAt.nanos()
                && (moment.isLaterThan(begunAt, CHANGEOVER)
                        || moment.isLaterThan(before.moment, CHANGEOVER.dividedBy(4)));
    }

    /**
     * Whether a round whose number goes on counting is of the newest game all the same. The link may just be slow, so
     * the content has to show it: the pieces start again, or a hash stands for a round of the newest game.
     */
    private static boolean showsNewGame(Game newest, Position before, RoundStream.Arrival arrival) {
        Moment moment = arrival.observed().moment();
        Player author =
                arrival.author() == null ? null : newest.find(arrival.author().peerId());
        Moment begunAt = author != null && author.begunAt() != null ? author.begunAt() : newest.begunAt();
        if (begunAt == null || moment.nanos() <= begunAt.nanos()) {
            return false;
        }
        List<Move> moves = arrival.round().moves();
        return moment.isLaterThan(begunAt, MAX_DELAY)
                || (!moves.isEmpty() && moves.get(0).pieceNumber() <= before.pieceNumber)
                || arrival.round().hashes().stream()
                        .anyMatch(hash -> hasRound(newest, hash) && !hasRound(before.game, hash));
    }

    private static boolean hasRound(Game game, RoundHash hash) {
        Player named = game.find(hash.peerId());
        return named != null && named.log().contains(hash.hash());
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

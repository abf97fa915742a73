package dgmtap.dgmt.state.peer;

import static java.util.Objects.requireNonNull;

import dgmtap.dgmt.event.ObservedMessage;
import dgmtap.dgmt.state.game.Game;
import dgmtap.dgmt.state.game.GameRegistry;
import dgmtap.dgmt.state.game.Player;
import dgmtap.dgmt.state.game.RoundLog;
import dgmtap.dgmt.state.lobby.Lobby;
import dgmtap.dgmt.state.lobby.Member;
import dgmtap.dgmt.wire.PeerMessage.Round;
import dgmtap.stream.Moment;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The rounds of one author on one link. It assigns each to a game when it arrives, and tracks their order as
 * they conclude.
 */
public final class RoundStream {
    /** A gap this short cannot hide the end of one game and the start of the next. */
    private static final Duration SHORT_GAP = Duration.ofSeconds(2);

    private @Nullable Player player;
    private GameChoice.@Nullable Position position;
    private RoundLog.@Nullable Entry latest;
    private boolean followsGap;
    /** Whether its rounds are known to be of the game that they are logged in. */
    private boolean isGameCertain;
    /** Whether its rounds fit two games. Unlike mere doubt, this lasts until the stream goes on to another game. */
    private boolean isGameAmbiguous;

    // These follow the rounds as they conclude, and so lag behind those above.
    private long concludedNumber = -1;
    private boolean followsUntrustedRound;
    /** After a wrong number, the one with which the original count would go on. Sending it is no new fault. */
    private long resumedNumber = -1;
    /** Its numbers went back, so clashes with its earlier rounds are the same fault and not equivocation. */
    private boolean hasRewound;

    /** A ROUND with its lobby and author. {@code belongs} says whether its session ID is one of that lobby. */
    public record Arrival(
            ObservedMessage observed,
            Round round,
            Lobby lobby,
            @Nullable Member author,
            boolean belongs) {}

    /** False while the LOAD_GAME that a round 0 calls for may still be coming. */
    public boolean isReadyFor(GameRegistry games, Round round, @Nullable Member author, Moment moment) {
        if (round.number() > 0 || author == null || !author.wasPresentAt(moment)) {
            return true;
        }
        Game game = GameChoice.loadedFor(games, author.lobby(), 0, moment, position);
        return game != null && (position == null || game != position.game());
    }

    /** Records that rounds may have been lost since the latest one. */
    public void noteGap() {
        followsGap = true;
        if (player != null) {
            player.log().noteGap();
        }
    }

    /**
     * Assigns an arriving round to a game and a player, and logs it.
     *
     * @param linkIsTracked whether every message of the link has been seen
     */
    public TrackedRound add(
            GameRegistry games, Arrival arrival, LinkEnd end, LinkIdentity link, boolean linkIsTracked) {
        ObservedMessage observed = arrival.observed;
        Integer authorId = observed.isRelayed() ? observed.originId() : end.peerId();
        long number = arrival.round.number();
        GameChoice.Position before = position;
        Game delayed = followsGap
                ? null
                : GameChoice.supersededGame(
                        games, arrival, before, link.opposite(end).member());
        Game game = delayed != null
                ? delayed
                : GameChoice.choose(games, arrival, before, followsGap, authorId)
                        .orElseGet(() -> games.beginGame(arrival.lobby, observed.steps()));
        boolean isFirst = before == null || before.game() != game;
        if (isFirst) {
            enter(game, authorId, observed, number == 0 && linkIsTracked);
            isGameAmbiguous = delayed != null || GameChoice.mayBeOfUnseenGame(game, arrival);
        }
        Player author = requireNonNull(player);
        Moment begunAt = game.begunAt();
        // A link that is made or captured in mid-game, or takes over from a relay, starts where the game has got to.
        boolean sawStart = linkIsTracked && begunAt != null && link.openedAt().nanos() <= begunAt.nanos();
        boolean knowsPlace = !followsGap
                && (!isFirst || (sawStart && author.log().versionsOf(number - 1).isEmpty()));
        if (before == null || isFirst) {
            boolean mayBeLate = observed.isRelayed() && GameChoice.followsEarlierGame(games, game, observed.moment());
            isGameCertain = (sawStart && !followsGap && !mayBeLate) || number == 0;
        } else if (followsGap && observed.moment().isLaterThan(before.moment(), SHORT_GAP)) {
            isGameCertain = false;
        } else {
            isGameCertain |= requireNonNull(latest).isCorroborated();
        }
        latest = author.log().add(observed, arrival.round);
        // A relay may leave rounds out, so its numbers do not show whether the next game has begun.
        isGameAmbiguous |= observed.isRelayed()
                && !latest.isCorroborated()
                && GameChoice.isSuperseded(games, game, observed.moment());
        Integer recipientId = link.opposite(end).peerId();
        if (recipientId != null) {
            author.addRecipient(recipientId);
        }
        TrackedRound round =
                new TrackedRound(arrival, author, latest, isFirst, knowsPlace, isGameCertain && !isGameAmbiguous);
        round.linkOpenedAt = linkIsTracked ? link.openedAt() : null;
        round.lastNumberOfEarlierGame = before != null && isFirst && !followsGap ? before.number() : -1;
        position = GameChoice.Position.after(isFirst ? null : before, game, arrival);
        followsGap = false;
        return round;
    }

    /** Moves the stream on to another game. {@code isInOrder} says that no round of the one before can be missing. */
    private void enter(Game game, @Nullable Integer authorId, ObservedMessage observed, boolean isInOrder) {
        if (player != null && isInOrder && !observed.isRelayed()) {
            player.log().noteComplete(observed.moment(), true);
        }
        player = authorId == null
                ? game.newPlayer(Player.UNKNOWN_ID, observed.author())
                : game.player(authorId, observed.author());
        game.onStreamOpened();
    }

    /**
     * Records that the author sent something other than a round on a link without gaps, or closed that link. This
     * shows that the capture lacks none of its rounds so far.
     *
     * @param opposite the rounds that come the other way, whose game stands in if the author has sent none in it
     */
    public void noteComplete(@Nullable Member author, RoundStream opposite, Moment moment, boolean isClose) {
        if (player != null) {
            player.log().noteComplete(moment, isClose);
        }
        Game game = opposite.player == null || opposite.isGameAmbiguous ? null : opposite.player.game();
        Player silent = game == null || author == null || !game.hasMember(author) ? null : game.find(author.peerId());
        if (silent != null
                && silent.log().isEmpty()
                && (position == null || !silent.game().wasLoadedBy(position.moment()))) {
            silent.log().noteComplete(moment, isClose);
        }
    }

    /** Returns the player of the latest round, or null before the first. */
    public @Nullable Player player() {
        return player;
    }

    /** Updates the order, the log, the statistics and the board for a round whose signature has been checked. */
    public void conclude(TrackedRound round, boolean isAuthentic) {
        if (round.isFirst) {
            concludedNumber = -1;
            hasRewound = false;
        }
        round.isTrusted = isAuthentic && round.arrival.belongs;
        boolean isAccepted = round.isTrusted && advance(round);
        followsUntrustedRound = !round.isTrusted;
        ObservedMessage observed = round.arrival.observed;
        Player author = round.player();
        if (isAccepted) {
            String certainRecipient = round.isGameCertain() && !hasRewound ? observed.recipient() : null;
            round.conflictingVersion = author.log().accept(round.entry, certainRecipient);
            author.statistics().add(observed, round.message(), round.isGameCertain());
        }
        if (!round.isTrusted || round.isOutOfOrder || round.conflictingVersion != null) {
            author.markFaultyRound();
        }
        round.moveProblems = author.board().addRound(round.entry, isAccepted, round.isGameCertain());
        round.matchHashes();
    }

    /** Moves the count on to a trusted round, and returns false if its number wrongly went back. */
    private boolean advance(TrackedRound round) {
        long number = round.message().number();
        long next = concludedNumber + 1;
        // Nothing obliges a relay to pass on every round, or each only once.
        round.isOutOfOrder = number != next
                && number != resumedNumber
                && round.knowsPlace
                && !followsUntrustedRound
                && !round.arrival.observed.isRelayed();
        round.previousNumber = concludedNumber;
        resumedNumber = round.isOutOfOrder ? next + 1 : -1;
        concludedNumber = number;
        boolean wentBack = round.isOutOfOrder && number < next;
        hasRewound |= wentBack;
        return !wentBack;
    }
}

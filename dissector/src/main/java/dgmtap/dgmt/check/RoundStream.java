package dgmtap.dgmt.check;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dgmtap.dgmt.wire.PeerMessage.Round;
import dgmtap.stream.Moment;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The rounds of one author on one link: which game they belong to, and whether they come in order. */
final class RoundStream {
    /** For so long after a new game begins, a round that goes on counting is taken as a straggler of the old one. */
    private static final Duration CHANGEOVER = Duration.ofSeconds(5);
    /** Clocks of merged captures differ a little. */
    private static final Duration SKEW = Duration.ofMillis(500);

    private @Nullable Player player;
    /** The last number that was started; it runs ahead of {@link #judgedNumber}. */
    private long latestNumber = -1;

    private long judgedNumber = -1;
    private boolean followsGap;
    private boolean followsDoubt;
    /** Its numbers went back, so its rounds now clash with its earlier ones: that is the same fault. */
    private boolean hasRewound;

    /** A round, with what the link has made of it so far. */
    record Arrival(
            Exhibit exhibit,
            Round round,
            Lobby lobby,
            @Nullable Member author,
            SignatureCheck signature,
            boolean belongs) {}

    static RoundStream of(LinkEnd end, @Nullable Integer originId) {
        return end.streams.computeIfAbsent(requireNonNullElse(originId, LinkEnd.DIRECT), any -> new RoundStream());
    }

    /** False while the LOAD_GAME that this round calls for may still be coming. */
    boolean isReadyFor(Round round, @Nullable Member author, Moment moment) {
        if (author == null || !author.wasPresentAt(moment)) {
            return true;
        }
        Game game = author.lobby().gameAt(moment);
        return game != null && (player == null || game != player.game || round.number() > 0);
    }

    void noteGap() {
        followsGap = true;
        if (player != null) {
            player.log.noteGap();
        }
    }

    void take(Arrival arrival, LinkEnd end, LinkIdentity link, boolean linkIsTracked) {
        Exhibit exhibit = arrival.exhibit;
        Game game = gameOf(arrival);
        boolean isFirst = player == null || player.game != game;
        Player current = isFirst ? enter(game, exhibit, end) : requireNonNull(player);
        Moment begunAt = game.begunAt();
        // A link that was made in mid-game, or is captured from there, starts wherever the game has got to.
        boolean knowsPlace = !followsGap
                && (!isFirst
                        || (linkIsTracked && begunAt != null && link.openedAt().nanos() <= begunAt.nanos()));
        followsGap = false;
        latestNumber = arrival.round.number();
        Integer recipient = link.opposite(end).peerId();
        if (recipient != null) {
            current.recipients.add(recipient);
        }
        RoundLog.Entry entry = current.log.add(exhibit.decoded(), arrival.round, exhibit.moment());
        HashCheck hashes = new HashCheck(exhibit, current, arrival.round);
        exhibit.hearing()
                .atConclusion(
                        () -> hashes.isSettled()
                                && current.board.hasPiecesFor(arrival.round)
                                && !isEarly(arrival, current),
                        report -> {
                            if (isFirst) {
                                judgedNumber = -1;
                                hasRewound = false;
                            }
                            boolean accepted = judge(arrival, current, entry, knowsPlace);
                            hashes.conclude(arrival.signature.isAuthentic() && arrival.belongs);
                            current.habits.observe(exhibit, arrival.round);
                            current.board.take(exhibit, entry, accepted);
                        });
    }

    private Player enter(Game game, Exhibit exhibit, LinkEnd end) {
        end(exhibit.hearing());
        Integer peerId = exhibit.isRelayed() ? exhibit.originId() : end.peerId();
        player = peerId == null
                ? game.newPlayer(Player.UNKNOWN_ID, exhibit.author())
                : game.player(peerId, exhibit.author());
        return player;
    }

    void end(Hearing hearing) {
        Player leaving = player;
        if (leaving != null) {
            hearing.atConclusion(leaving.habits::review);
        }
    }

    /** A lobby keeps its session ID from game to game, so only the numbers starting over tell games apart. */
    private Game gameOf(Arrival arrival) {
        Moment moment = arrival.exhibit.moment();
        long number = arrival.round.number();
        Game newest = arrival.lobby.gameAt(moment);
        Game current = player == null ? null : player.game;
        boolean isWatched = arrival.author != null && arrival.author.wasPresentAt(moment);
        if (newest == null) {
            return arrival.lobby.beginGame(arrival.exhibit.hearing());
        } else if (current != null && current != newest) {
            Moment begunAt = newest.begunAt();
            boolean changes = number <= latestNumber || (begunAt != null && moment.isLaterThan(begunAt, CHANGEOVER));
            return changes ? newest : current;
        }
        boolean startsOver = current == null
                ? number == 0 && moment.isLaterThan(requireNonNullElse(newest.begunAt(), newest.loadedAt()), CHANGEOVER)
                : number <= latestNumber && (number == 0 || followsGap);
        return startsOver && !isWatched && arrival.belongs
                ? arrival.lobby.beginGame(arrival.exhibit.hearing())
                : newest;
    }

    /** Whether the author's own connection shows that it had not been told to begin. */
    private static boolean isEarly(Arrival arrival, Player player) {
        Member author = arrival.author;
        Seat seat = author == null ? null : author.seat();
        Moment moment = arrival.exhibit.moment();
        return author != null
                && seat != null
                && seat.isIntact()
                && author.wasPresentAt(moment)
                && (player.begunAt == null || player.begunAt.isLaterThan(moment, SKEW));
    }

    /** Returns whether the round is the author's next, for all that can be told. */
    private boolean judge(Arrival arrival, Player author, RoundLog.Entry entry, boolean knowsPlace) {
        Exhibit exhibit = arrival.exhibit;
        long number = arrival.round.number();
        if (!arrival.signature.isAuthentic() || !arrival.belongs) {
            followsDoubt = true;
            return false;
        }
        long expected = judgedNumber + 1;
        // Nothing obliges a relay to pass on every round, or each only once.
        boolean isOutOfOrder = number != expected && knowsPlace && !followsDoubt && !exhibit.isRelayed();
        if (isOutOfOrder) {
            String message = exhibit.title() + " has round number " + number
                    + (expected == 0 ? ", but a game starts at 0" : " after round " + judgedNumber);
            exhibit.accuse(DgmtRules.ROUND_SEQUENCE, "round_number", message, expected, number);
        } else if (!exhibit.isRelayed() && isEarly(arrival, author)) {
            exhibit.accuse(
                    DgmtRules.OUT_OF_STATE, "type", exhibit.title() + " comes before the server sent it BEGIN_GAME");
        }
        // After one wrong number, both going on from it and going back to the right one are the same fault.
        followsDoubt = isOutOfOrder;
        judgedNumber = number;
        if (isOutOfOrder && number < expected) {
            hasRewound = true;
            return false;
        }
        if (!entry.isAccepted()) {
            if (!hasRewound) {
                EquivocationCheck.check(exhibit, author, entry);
            }
            entry.acceptedFor = exhibit.recipient();
        }
        return true;
    }
}

package dgmtap.dgmt.check;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dgmtap.dgmt.wire.PeerMessage.Round;
import dgmtap.finding.CommonRules;
import dgmtap.finding.Finding;
import dgmtap.stream.Moment;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The rounds of one author on one link, and whether they come in order. */
final class RoundStream {
    /** A gap this short cannot hide the end of one game and the start of the next. */
    private static final Duration SHORT_GAP = Duration.ofSeconds(2);

    private @Nullable Player player;
    private GameChoice.@Nullable Position position;
    private RoundLog.@Nullable Entry latest;
    private boolean followsGap;
    /** Whether its rounds are known to be of the game that they are logged in. */
    private boolean isAnchored;

    // These follow the rounds as they conclude, and so lag behind those above.
    private long judgedNumber = -1;
    private boolean followsDoubt;
    /** What was due instead of a wrong number. Going back to that count is no new fault. */
    private long forgivenNumber = -1;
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

    /** What was known of a round's place when it came. */
    private record Standing(
            Player author,
            RoundLog.Entry entry,
            boolean isFirst,
            boolean knowsPlace,
            boolean isAnchored,
            long restartedAfter) {}

    static RoundStream of(LinkEnd end, @Nullable Integer originId) {
        return end.streams.computeIfAbsent(requireNonNullElse(originId, LinkEnd.DIRECT), any -> new RoundStream());
    }

    /** False while the LOAD_GAME that a round 0 calls for may still be coming. */
    boolean isReadyFor(Round round, @Nullable Member author, Moment moment) {
        if (round.number() > 0 || author == null || !author.wasPresentAt(moment)) {
            return true;
        }
        Game game = GameChoice.loadedFor(author.lobby(), 0, moment, position);
        return game != null && (position == null || game != position.game());
    }

    void noteGap() {
        followsGap = true;
        if (player != null) {
            player.log.noteGap();
        }
    }

    void take(Arrival arrival, LinkEnd end, LinkIdentity link, boolean linkIsTracked) {
        Exhibit exhibit = arrival.exhibit;
        Standing standing =
                place(arrival, exhibit.isRelayed() ? exhibit.originId() : end.peerId(), link, linkIsTracked);
        Player author = standing.author;
        Integer recipient = link.opposite(end).peerId();
        if (recipient != null) {
            author.recipients.add(recipient);
        }
        HashCheck hashes = new HashCheck(exhibit, author, arrival.round);
        exhibit.hearing()
                .atConclusion(
                        () -> hashes.isSettled()
                                && author.board.hasPiecesFor(standing.entry)
                                && !isEarly(arrival, standing),
                        report -> {
                            boolean accepted = judge(arrival, standing);
                            hashes.conclude(arrival.signature.isAuthentic() && arrival.belongs && standing.isAnchored);
                            if (accepted) {
                                author.habits.observe(exhibit, arrival.round);
                            }
                            author.board.take(exhibit, standing.entry, accepted, standing.isAnchored);
                            if (report.wantsInsights()) {
                                hashes.referToRounds();
                                author.board.show(exhibit);
                            }
                        });
    }

    private Standing place(Arrival arrival, @Nullable Integer authorId, LinkIdentity link, boolean linkIsTracked) {
        Exhibit exhibit = arrival.exhibit;
        long number = arrival.round.number();
        GameChoice.Position before = position;
        Game game = GameChoice.choose(arrival, before, followsGap, authorId)
                .orElseGet(() -> arrival.lobby.beginGame(exhibit.hearing()));
        boolean isFirst = before == null || before.game() != game;
        if (isFirst) {
            end(exhibit.hearing());
            player = authorId == null
                    ? game.newPlayer(Player.UNKNOWN_ID, exhibit.author())
                    : game.player(authorId, exhibit.author());
        }
        Player author = requireNonNull(player);
        Moment begunAt = game.begunAt();
        // A link that is made or captured in mid-game, or takes over from a relay, starts where the game has got to.
        boolean sawStart = linkIsTracked && begunAt != null && link.openedAt().nanos() <= begunAt.nanos();
        boolean knowsPlace = !followsGap
                && (!isFirst || (sawStart && author.log.versionsOf(number - 1).isEmpty()));
        if (before == null || isFirst) {
            isAnchored = (sawStart && !followsGap) || number == 0;
        } else if (followsGap && exhibit.moment().isLaterThan(before.moment(), SHORT_GAP)) {
            isAnchored = false;
        } else {
            isAnchored |= requireNonNull(latest).isCorroborated();
        }
        long restartedAfter = before != null && isFirst && !followsGap && !game.isLoaded() ? before.number() : -1;
        followsGap = false;
        position = new GameChoice.Position(game, number, exhibit.moment());
        latest = author.log.add(exhibit, arrival.round);
        return new Standing(author, latest, isFirst, knowsPlace, isAnchored, restartedAfter);
    }

    void end(Hearing hearing) {
        Player leaving = player;
        if (leaving != null) {
            hearing.atConclusion(leaving.habits::review);
        }
    }

    /** The author's own connection to the server, if it shows all that the author was told while it sent this. */
    private static @Nullable Seat ownSeat(Arrival arrival) {
        Member author = arrival.author;
        Seat seat = author == null || !author.isKnownAt(arrival.exhibit.moment()) ? null : author.seat();
        return seat != null && seat.isIntact() && !arrival.exhibit.isRelayed() ? seat : null;
    }

    private static boolean isEarly(Arrival arrival, Standing standing) {
        Seat seat = ownSeat(arrival);
        Moment begunAt = standing.author.begunAt;
        // A game that no server loaded is the author's own restart, if the author was told to begin another.
        return seat != null
                && (standing.author.game.isLoaded() || !seat.hasBegunAny)
                && (begunAt == null || begunAt.isLaterThan(arrival.exhibit.moment(), Absences.SKEW));
    }

    /** Returns whether the round is the author's next, for all that can be told. */
    private boolean judge(Arrival arrival, Standing standing) {
        Exhibit exhibit = arrival.exhibit;
        long number = arrival.round.number();
        if (standing.isFirst) {
            judgedNumber = -1;
            hasRewound = false;
        }
        if (!arrival.signature.isAuthentic() || !arrival.belongs) {
            followsDoubt = true;
            return false;
        }
        long expected = judgedNumber + 1;
        // Nothing obliges a relay to pass on every round, or each only once.
        boolean isOutOfOrder = number != expected
                && number != forgivenNumber
                && standing.knowsPlace
                && !followsDoubt
                && !exhibit.isRelayed();
        if (isOutOfOrder) {
            exhibit.add(outOfOrder(exhibit, number, judgedNumber));
        } else {
            checkStart(arrival, standing);
        }
        followsDoubt = false;
        forgivenNumber = isOutOfOrder ? expected + 1 : -1;
        judgedNumber = number;
        if (isOutOfOrder && number < expected) {
            hasRewound = true;
            return false;
        }
        EquivocationCheck.accept(exhibit, standing.author, standing.entry, standing.isAnchored && !hasRewound);
        return true;
    }

    private static void checkStart(Arrival arrival, Standing standing) {
        Exhibit exhibit = arrival.exhibit;
        Seat seat = ownSeat(arrival);
        if (seat != null && standing.restartedAfter >= 0 && seat.hasBegunAny) {
            seat.client().absences.report(exhibit, outOfOrder(exhibit, 0, standing.restartedAfter));
        } else if (seat != null && isEarly(arrival, standing)) {
            String message = exhibit.title() + " comes before the server sent it BEGIN_GAME";
            seat.client().absences.report(exhibit, exhibit.finding(CommonRules.OUT_OF_STATE, "type", message));
        }
    }

    private static Finding outOfOrder(Exhibit exhibit, long number, long previous) {
        String message = exhibit.title() + " has round number " + number
                + (previous < 0 ? ", but a game starts at 0" : " after round " + previous)
                + (Integer.reverseBytes((int) number) == previous + 1 ? ": it is little-endian" : "");
        return exhibit.finding(DgmtRules.ROUND_SEQUENCE, "round_number", message)
                .comparing(previous + 1, number);
    }
}

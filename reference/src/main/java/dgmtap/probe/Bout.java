package dgmtap.probe;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.ClientMessage.LoadedGame;
import dgmtap.dgmt.wire.ClientMessage.StartGame;
import dgmtap.dgmt.wire.PeerMessage.MessageFrom;
import dgmtap.dgmt.wire.PeerMessage.Round;
import dgmtap.dgmt.wire.ServerMessage.BeginGame;
import dgmtap.dgmt.wire.ServerMessage.LoadGame;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * One game against three opponents. The creator is honest throughout; the others do one thing each,  one after the
 * other. What the client makes of a round shows in the hashes that it lists, or in its closing the link.
 */
final class Bout {
    private static final Duration ROUND = Duration.ofMillis(100);
    private static final Duration TIME_TO_LOAD = Duration.ofSeconds(60);
    private static final long FIRST_RELAYED = 10;
    private static final long DIRECT_AGAIN = 30;
    private static final long FIRST_FORGED = 45;
    private static final long FIRST_STALE = 65;
    private static final long ROUNDS = 85;
    private static final long ROUNDS_FOR_PACE = 30;
    private static final long ROUNDS_TO_CLOSE_ALL = 2;
    private static final long LONGEST_HASH_LAG = 12;

    private final Opponent host;
    /** Its rounds come through the creator for a while, and later are of another session. */
    private final Opponent wanderer;

    private final Opponent forger;
    private final Map<Opponent, Long> closedInRound = new HashMap<>();
    /** In which of the opponents' rounds the client's count of rounds reached each value. */
    private final NavigableMap<Integer, Long> progress = new TreeMap<>();

    Bout(Sitting sitting) {
        Stage stage = sitting.setting.stage();
        host = Verdict.given(sitting::linkedHost);
        wanderer = Verdict.given(() -> sitting.newcomer().linked(true));
        forger = Verdict.given(() -> sitting.newcomer().linked(true));
        sitting.instruct(
                "A game begins, and lasts " + ROUND.multipliedBy(ROUNDS).toSeconds() + " s. Drop a few pieces.");
        stage.pause(Line.QUIET);
        host.client.line.send(new StartGame());
        for (Opponent each : all()) {
            each.client.line.expect(LoadGame.class);
            each.client.line.send(new LoadedGame(Answers.Load.SUCCESS, List.of()));
        }
        host.client.line.expect(
                BeginGame.class,
                "a successful LOADED_GAME from the client, and so BEGIN_GAME",
                any -> true,
                TIME_TO_LOAD);
        Duration start = stage.call(stage.host()::now);
        for (long number = 0; number < ROUNDS; number++) {
            play(number);
            stage.pause(start.plus(ROUND.multipliedBy(number + 1)).minus(stage.call(stage.host()::now)));
            progress.putIfAbsent(rounds().size(), number);
            for (Opponent each : all()) {
                if (each.link().hasEnded()) {
                    closedInRound.putIfAbsent(each, number);
                }
            }
        }
    }

    private List<Opponent> all() {
        return List.of(host, wanderer, forger);
    }

    private void play(long number) {
        long session = host.client.sessionId;
        host.link().send(host.link().encode(host.round(number, session)), "");
        Bytes wandering = host.link().encode(wanderer.round(number, number < FIRST_STALE ? session : ~session));
        if (number >= FIRST_RELAYED && number < DIRECT_AGAIN) {
            host.link()
                    .send(
                            host.link().encode(new MessageFrom(wanderer.client.peerId, wandering)),
                            number == FIRST_RELAYED ? "MESSAGE_FROM with a ROUND, from round " + number + " on" : "");
        } else {
            wanderer.link()
                    .send(
                            wandering,
                            number == FIRST_STALE ? "ROUND with another session ID, from round " + number + " on" : "");
        }
        Round round = forger.round(number, session);
        Round forged = round.withSignature(
                round.signature().withBitFlipped(round.signature().size() - 1));
        forger.link()
                .send(
                        host.link().encode(number < FIRST_FORGED ? round : forged),
                        number == FIRST_FORGED ? "ROUND with a bad signature, from round " + number + " on" : "");
    }

    /** The client's rounds, as the honest opponent got them. */
    List<Round> rounds() {
        return host.link().heard().stream()
                .flatMap(each -> each.message() instanceof Round round ? Stream.of(round) : Stream.empty())
                .toList();
    }

    private boolean listsAnyOf(Opponent author, long from, long until) {
        Collection<Bytes> hashes = author.hashes.subMap(from, until).values();
        return rounds().stream()
                .flatMap(round -> round.hashes().stream())
                .anyMatch(entry -> hashes.contains(entry.hash()));
    }

    private long closing(Opponent opponent) {
        return closedInRound.getOrDefault(opponent, Long.MAX_VALUE);
    }

    private void requireStillPlaying(Opponent opponent, long round) {
        long last = rounds().stream().mapToLong(Round::number).max().orElse(-1);
        if (Math.min(closing(host), closing(opponent)) < round || last < round) {
            throw Verdict.unknown("the client had stopped playing, or closed that link, before round " + round);
        }
    }

    /** Measured from its first round to its last, since it may start late or top out. */
    void requirePace() {
        Map.Entry<Integer, Long> first = progress.higherEntry(0);
        Map.Entry<Integer, Long> last = progress.lastEntry();
        if (first == null || last.getValue() - first.getValue() < ROUNDS_FOR_PACE) {
            throw Verdict.unknown("the client stopped too soon for its pace to be measured");
        }
        long millis = ROUND.toMillis() * (last.getValue() - first.getValue()) / (last.getKey() - first.getKey());
        Verdict.require(
                Math.abs(millis - ROUND.toMillis()) <= ROUND.toMillis() / 4,
                "a round every " + ROUND.toMillis() + " ms",
                "one every " + millis + " ms");
    }

    void requireRelayAccepted() {
        requireStillPlaying(wanderer, FIRST_RELAYED - 1);
        if (listsAnyOf(wanderer, FIRST_RELAYED, DIRECT_AGAIN)) {
            return;
        }
        requireStillPlaying(host, DIRECT_AGAIN);
        long closed = closing(wanderer);

        Verdict.require(
                closed >= Math.min(FIRST_FORGED, closing(host) - ROUNDS_TO_CLOSE_ALL),
                "the link to their author to stay open",
                "it was closed in round " + closed);
        Verdict.require(
                !listsAnyOf(wanderer, 0, ROUNDS),
                "the hash of a relayed round in the client's rounds",
                "only hashes of rounds that came directly");
        throw unseen();
    }

    void requireForgeryRejected() {
        requireRejected(forger, FIRST_FORGED, "with a bad signature");
    }

    void requireOldSessionRejected() {
        requireRejected(wanderer, FIRST_STALE, "of another session");
    }

    /** A client may end its game at any time, so only a link that it singles out shows what it thinks. */
    private void requireRejected(Opponent author, long first, String what) {
        Verdict.require(
                !listsAnyOf(author, first, ROUNDS),
                "a round " + what + " to be ignored, or its link closed",
                "the client lists its hash, as it does for the rounds that it takes");
        requireStillPlaying(author, first - 1);
        if (closing(author) < closing(host) - ROUNDS_TO_CLOSE_ALL) {
            return;
        }
        requireStillPlaying(host, first + LONGEST_HASH_LAG);
        if (!listsAnyOf(author, 0, first)) {
            throw unseen();
        }
    }

    private static Verdict unseen() {
        return Verdict.unknown(
                "it cannot be seen: the client lists no round hashes, and does not single that link out");
    }
}

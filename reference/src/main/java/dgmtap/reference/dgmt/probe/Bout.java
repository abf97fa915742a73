package dgmtap.reference.dgmt.probe;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.PeerMessage.MessageFrom;
import dgmtap.dgmt.wire.PeerMessage.Round;
import dgmtap.probe.ScriptRunner;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Plays one game against the client, and notes what it does. The creator is honest; three others have their tricks. */
final class Bout {
    static final Duration ROUND = Duration.ofMillis(100);
    static final long ROUNDS = 85;
    static final long NEVER = Long.MAX_VALUE;

    final Opponent host;
    final Opponent forger;
    /** It plays in another session. */
    final Opponent straggler;
    /** Its rounds come through the creator. */
    final Opponent wanderer;
    /** In which of the opponents' rounds the client's count of rounds reached each value. */
    final NavigableMap<Integer, Long> progress = new TreeMap<>();

    private final Sitting sitting;
    private final Map<Opponent, Long> closedInRound = new HashMap<>();
    private long vanishedInRound = NEVER;

    Bout(Sitting sitting) {
        this.sitting = sitting;
        sitting.requireClient();
        host = Verdict.given(sitting::linkedHost);
        List<Opponent> tricksters = sitting.company.linked(3);
        forger = tricksters.get(0);
        straggler = tricksters.get(1);
        wanderer = tricksters.get(2);
        sitting.instruct(
                "A game begins, and lasts " + ROUND.multipliedBy(ROUNDS).toSeconds() + " s. Drop a few pieces.");
        sitting.setting.stage().pause(Line.QUIET);
        sitting.company.beginGame();
        play();
    }

    private void play() {
        ScriptRunner stage = sitting.setting.stage();
        List<Opponent> players = sitting.company.players();
        Duration start = stage.call(stage.host()::now);
        for (long number = 0; number < ROUNDS; number++) {
            boolean listsHashes =
                    rounds().stream().anyMatch(round -> !round.hashes().isEmpty());
            for (Opponent each : players) {
                // A client that lists none may not be able to read them, and the creator's link has to last.
                send(each, number, listsHashes || (each == wanderer && isOn(Trick.HASHES, number)));
            }
            stage.pause(start.plus(ROUND.multipliedBy(number + 1)).minus(stage.call(stage.host()::now)));
            progress.putIfAbsent(rounds().size(), number);
            for (Opponent each : players) {
                if (each.link().hasEnded()) {
                    closedInRound.putIfAbsent(each, number);
                }
            }
            vanishedInRound = sitting.hasLostClient() ? Math.min(vanishedInRound, number) : NEVER;
        }
    }

    private boolean isOn(Trick trick, long number) {
        return number >= trick.firstRound && sitting.picks(trick.caseId);
    }

    private void send(Opponent author, long number, boolean withHash) {
        long session = host.client.sessionId;
        Line link = author.link();
        if (author == straggler && isOn(Trick.OLD_SESSION, number)) {
            Bytes stale = link.encode(author.round(number, ~session, withHash));
            link.send(stale, told(Trick.OLD_SESSION, number, "ROUND with another session ID"));
            return;
        }
        Round round = author.round(number, session, withHash);
        if (author == forger && isOn(Trick.FORGERY, number)) {
            Bytes forged = link.encode(round.withSignature(
                    round.signature().withBitFlipped(round.signature().size() - 1)));
            link.send(forged, told(Trick.FORGERY, number, "ROUND with a bad signature"));
        } else if (author == wanderer && isOn(Trick.RELAY, number)) {
            Bytes relayed = link.encode(new MessageFrom(author.client.peerId, link.encode(round)));
            host.link().send(relayed, told(Trick.RELAY, number, "MESSAGE_FROM with a ROUND"));
        } else {
            link.send(
                    link.encode(round),
                    author == wanderer && withHash ? told(Trick.HASHES, number, "ROUND with a hash") : "");
        }
    }

    /** Only the first of its kind goes into the transcript. */
    private static String told(Trick trick, long number, String what) {
        return number == trick.firstRound ? what + ", from round " + number + " on" : "";
    }

    /** The client's rounds, as the creator got them. */
    List<Round> rounds() {
        return host.link().heard().stream()
                .flatMap(each -> each.message() instanceof Round round ? Stream.of(round) : Stream.empty())
                .toList();
    }

    /** The round in which the client closed that link. */
    long closing(Opponent opponent) {
        return closedInRound.getOrDefault(opponent, NEVER);
    }

    /** The round in which the client left the server by itself, and without a word. */
    long vanishing() {
        return sitting.reception.hasTakenLeave() || sitting.expulsion().isPresent() ? NEVER : vanishedInRound;
    }
}

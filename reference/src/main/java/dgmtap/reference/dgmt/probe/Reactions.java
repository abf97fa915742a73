package dgmtap.reference.dgmt.probe;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.PeerMessage.Round;
import dgmtap.probe.Outcome;
import java.util.Collection;
import java.util.Map;

/** Judges a game. What the client makes of a round shows in the hashes that it lists, or in its closing the link. */
record Reactions(Bout bout) {
    private static final long ROUNDS_FOR_PACE = 30;
    private static final long ROUNDS_TO_CLOSE_ALL = 2;
    private static final long ROUNDS_TO_DIE = 5;
    private static final long LONGEST_HASH_LAG = 12;

    void requireRounds() {
        requireSurvived(0);
        long closed = bout.closing(bout.host);
        Verdict.require(
                !bout.rounds().isEmpty(),
                "a ROUND",
                closed == Bout.NEVER ? "none" : "none, and it closed the link in round " + closed);
    }

    /** Measured from its first round to its last, since it may start late or top out. */
    void requirePace() {
        Map.Entry<Integer, Long> first = bout.progress.higherEntry(0);
        Map.Entry<Integer, Long> last = bout.progress.lastEntry();
        if (first == null || last.getValue() - first.getValue() < ROUNDS_FOR_PACE) {
            throw Verdict.unknown("the client stopped too soon for its pace to be measured");
        }
        long due = Bout.ROUND.toMillis();
        long millis = due * (last.getValue() - first.getValue()) / (last.getKey() - first.getKey());
        Verdict.require(
                Math.abs(millis - due) <= due / 4, "a round every " + due + " ms", "one every " + millis + " ms");
    }

    void requireHashesAccepted() {
        long first = Trick.HASHES.firstRound;
        requireSurvived(first);
        requireStillPlaying(bout.wanderer, first - 1);
        if (bout.closing(bout.wanderer) < first + LONGEST_HASH_LAG) {
            requireKept(bout.wanderer, bout.host, "the link on which they come");
        }
        requireStillPlaying(bout.wanderer, first + LONGEST_HASH_LAG);
    }

    void requireRelayAccepted() {
        long first = Trick.RELAY.firstRound;
        requireSurvived(first);
        requireStillPlaying(bout.wanderer, first - ROUNDS_TO_CLOSE_ALL);
        if (listsAnyOf(bout.wanderer, first, Bout.ROUNDS)) {
            return;
        }
        requireKept(bout.host, bout.wanderer, "the link on which they come");
        requireStillPlaying(bout.host, first + LONGEST_HASH_LAG);
        requireKept(bout.wanderer, bout.host, "the link to their author");
        Verdict.require(
                !listsAnyOf(bout.wanderer, 0, first),
                "the hash of a relayed round in the client's rounds",
                "only hashes of rounds that came directly");
        throw unseen();
    }

    void requireForgeryRejected() {
        requireRejected(Trick.FORGERY, bout.forger, "with a bad signature");
    }

    void requireOldSessionRejected() {
        requireRejected(Trick.OLD_SESSION, bout.straggler, "of another session");
    }

    private void requireRejected(Trick trick, Opponent author, String what) {
        long first = trick.firstRound;
        requireSurvived(first);
        Verdict.require(
                !listsAnyOf(author, first, Bout.ROUNDS),
                "a round " + what + " to be ignored, or its link closed",
                "the client lists its hash, as it does for the rounds that it takes");
        requireStillPlaying(author, first - ROUNDS_TO_CLOSE_ALL);
        if (isSingledOut(author, bout.host)) {
            return;
        }
        requireStillPlaying(bout.host, first + LONGEST_HASH_LAG);
        if (!listsAnyOf(author, 0, first)) {
            throw unseen();
        }
    }

    private boolean listsAnyOf(Opponent author, long from, long until) {
        Collection<Bytes> hashes = author.hashes.subMap(from, until).values();
        return bout.rounds().stream()
                .flatMap(round -> round.hashes().stream())
                .anyMatch(entry -> hashes.contains(entry.hash()));
    }

    /** A client may end its game at any time, so only a link that it closes before another shows what it thinks. */
    private boolean isSingledOut(Opponent opponent, Opponent other) {
        return bout.closing(opponent) < bout.closing(other) - ROUNDS_TO_CLOSE_ALL;
    }

    private void requireKept(Opponent opponent, Opponent other, String link) {
        Verdict.require(
                !isSingledOut(opponent, other),
                link + " to stay open",
                "it was closed in round " + bout.closing(opponent));
    }

    private void requireSurvived(long first) {
        long round = bout.vanishing();
        if (round >= first && round < first + ROUNDS_TO_DIE) {
            throw new Verdict(
                    Outcome.CRASHED,
                    "the client to stay connected to the server",
                    "it went in round " + round + ", without GAME_END or LEAVE_LOBBY");
        }
    }

    private void requireStillPlaying(Opponent opponent, long round) {
        long last = bout.rounds().stream().mapToLong(Round::number).max().orElse(-1);
        if (Math.min(bout.closing(bout.host), bout.closing(opponent)) < round || last < round) {
            throw Verdict.unknown("the client had stopped playing, or closed that link, before round " + round);
        }
    }

    private static Verdict unseen() {
        return Verdict.unknown(
                "it cannot be seen: the client lists no round hashes, and does not single that link out");
    }
}

package dgmtap.reference.dgmt.probe.peer;

import static dgmtap.probe.CaseAssertions.require;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.PeerMessage.Round;
import dgmtap.probe.NotPassedException;
import java.util.Collection;
import java.util.Map;

/**
 * The assertions about a game that has been played. A client shows that it accepts a round by listing the round's hash,
 * and that it rejects one by closing that link alone. Each method throws {@link NotPassedException} if its case does
 * not pass, with the outcome not run if the client showed neither.
 */
record GameAssertions(ObservedGame game) {
    /** The fewest rounds over which the pace is measured. */
    private static final long ROUNDS_FOR_PACE = 30;
    /** Links that close within this many rounds of each other count as closed together. */
    private static final long ROUNDS_TO_CLOSE_ALL = 2;
    /** A crash within this many rounds of a fault's start is attributed to that fault. */
    private static final long ROUNDS_TO_CRASH = 5;
    /** How many rounds a client may take to list a round's hash, or to react to the round in another way. */
    private static final long LONGEST_HASH_LAG = 12;

    void requireRounds() {
        requireSurvived(0);
        long closed = game.closeRound(game.creator);
        require(
                !game.clientRounds().isEmpty(),
                "a ROUND",
                closed == ObservedGame.NEVER ? "none" : "none, and it closed the link in round " + closed);
    }

    /**
     * Requires a round every 100 ms, give or take a quarter. It measures from the client's first round to its last,
     * because a client may start late or lose early.
     */
    void requirePace() {
        Map.Entry<Integer, Long> first = game.progress.higherEntry(0);
        Map.Entry<Integer, Long> last = game.progress.lastEntry();
        if (first == null || last.getValue() - first.getValue() < ROUNDS_FOR_PACE) {
            throw NotPassedException.notRun("the client stopped too soon for its pace to be measured");
        }
        long expected = ObservedGame.ROUND_INTERVAL.toMillis();
        long millis = expected * (last.getValue() - first.getValue()) / (last.getKey() - first.getKey());
        require(
                Math.abs(millis - expected) <= expected / 4,
                "a round every " + expected + " ms",
                "one every " + millis + " ms");
    }

    void requireHashesAccepted() {
        long first = OpponentFault.HASHES.firstRound;
        requireSurvived(first);
        requireStillPlaying(game.relayedPeer, first - 1);
        if (game.closeRound(game.relayedPeer) < first + LONGEST_HASH_LAG) {
            requireLinkKept(game.relayedPeer, game.creator, "the link on which they come");
        }
        requireStillPlaying(game.relayedPeer, first + LONGEST_HASH_LAG);
    }

    void requireRelayAccepted() {
        long first = OpponentFault.RELAY.firstRound;
        requireSurvived(first);
        requireStillPlaying(game.relayedPeer, first - ROUNDS_TO_CLOSE_ALL);
        if (listsHashOf(game.relayedPeer, first, ObservedGame.ROUND_COUNT)) {
            return;
        }
        requireLinkKept(game.creator, game.relayedPeer, "the link on which they come");
        requireStillPlaying(game.creator, first + LONGEST_HASH_LAG);
        requireLinkKept(game.relayedPeer, game.creator, "the link to their author");
        require(
                !listsHashOf(game.relayedPeer, 0, first),
                "the hash of a relayed round in the client's rounds",
                "only hashes of rounds that came directly");
        throw notObservable();
    }

    void requireBadSignatureRejected() {
        requireRejected(OpponentFault.BAD_SIGNATURE, game.badSigner, "with a bad signature");
    }

    void requireOldSessionRejected() {
        requireRejected(OpponentFault.OLD_SESSION, game.oldSessionSender, "of another session");
    }

    private void requireRejected(OpponentFault fault, ScriptedPeer author, String what) {
        long first = fault.firstRound;
        requireSurvived(first);
        require(
                !listsHashOf(author, first, ObservedGame.ROUND_COUNT),
                "a round " + what + " to be ignored, or its link closed",
                "the client lists its hash, as it does for the rounds that it takes");
        requireStillPlaying(author, first - ROUNDS_TO_CLOSE_ALL);
        if (isClosedBefore(author, game.creator)) {
            return;
        }
        requireStillPlaying(game.creator, first + LONGEST_HASH_LAG);
        if (!listsHashOf(author, 0, first)) {
            throw notObservable();
        }
    }

    /** Returns whether the client listed the hash of any of the author's rounds in a range, whose end is exclusive. */
    private boolean listsHashOf(ScriptedPeer author, long from, long until) {
        Collection<Bytes> hashes = author.roundHashes(from, until);
        return game.clientRounds().stream()
                .flatMap(round -> round.hashes().stream())
                .anyMatch(entry -> hashes.contains(entry.hash()));
    }

    /**
     * Returns whether the client closed one link clearly before another. A client may end its game, and close all
     * links, at any time, so only this shows that it objects to one opponent.
     */
    private boolean isClosedBefore(ScriptedPeer opponent, ScriptedPeer other) {
        return game.closeRound(opponent) < game.closeRound(other) - ROUNDS_TO_CLOSE_ALL;
    }

    private void requireLinkKept(ScriptedPeer opponent, ScriptedPeer other, String link) {
        require(
                !isClosedBefore(opponent, other),
                link + " to stay open",
                "it was closed in round " + game.closeRound(opponent));
    }

    /** Ends the case as crashed if the client crashed in this round or just after it. */
    private void requireSurvived(long first) {
        long round = game.crashRound();
        if (round >= first && round < first + ROUNDS_TO_CRASH) {
            throw NotPassedException.crashed(
                    "the client to stay connected to the server",
                    "it went in round " + round + ", without GAME_END or LEAVE_LOBBY");
        }
    }

    /**
     * Ends the case as not run unless the client played up to this round, with its links to the opponent and the
     * creator open.
     */
    private void requireStillPlaying(ScriptedPeer opponent, long round) {
        long last = game.clientRounds().stream().mapToLong(Round::number).max().orElse(-1);
        if (Math.min(game.closeRound(game.creator), game.closeRound(opponent)) < round || last < round) {
            throw NotPassedException.notRun(
                    "the client had stopped playing, or closed that link, before round " + round);
        }
    }

    private static NotPassedException notObservable() {
        return NotPassedException.notRun(
                "it cannot be seen: the client lists no round hashes, and does not single that link out");
    }
}

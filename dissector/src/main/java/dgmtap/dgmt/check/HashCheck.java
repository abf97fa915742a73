package dgmtap.dgmt.check;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.PeerMessage.Round;
import dgmtap.dgmt.wire.RoundHash;
import dgmtap.protocol.HashCounts;
import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The hash entries of one ROUND. A hash can stand for a round that reaches the capture later, on another link. */
final class HashCheck {
    private static final int MAX_GAMES_SEARCHED = 16;

    private static final int MAX_DIAGNOSES = 16;
    private static final int DIAGNOSED_ROUNDS = 30;
    /** A peer's rounds reach all its links within this time of each other. */
    private static final Duration SPREAD = Duration.ofSeconds(1);

    private final Exhibit exhibit;
    private final Player author;
    private final Round round;
    private final BitSet open = new BitSet();

    HashCheck(Exhibit exhibit, Player author, Round round) {
        this.exhibit = exhibit;
        this.author = author;
        this.round = round;
        for (int i = 0; i < round.hashes().size(); i++) {
            open.set(i, !round.hashes().get(i).isPlaceholder());
        }
        isSettled();
    }

    static HashCounts unchecked(Round round) {
        int placeholders = 0;
        for (RoundHash hash : round.hashes()) {
            placeholders += hash.isPlaceholder() ? 1 : 0;
        }
        return new HashCounts(0, 0, round.hashes().size() - placeholders, placeholders);
    }

    /** Strikes off the entries that match by now, and says whether any is left. */
    boolean isSettled() {
        for (int i = open.nextSetBit(0); i >= 0; i = open.nextSetBit(i + 1)) {
            RoundHash entry = round.hashes().get(i);
            Player named = author.game.find(entry.peerId());
            open.set(i, named == null || !named.log.contains(entry.hash()));
        }
        return open.isEmpty();
    }

    void referToRounds() {
        for (int i = 0; i < round.hashes().size(); i++) {
            Player named = author.game.find(round.hashes().get(i).peerId());
            RoundLog.Entry covered = named == null
                    ? null
                    : named.log.withHash(round.hashes().get(i).hash());
            if (covered != null) {
                exhibit.refer("round", "round_hashes." + i, covered.mention);
            }
        }
    }

    void conclude(boolean isAuthentic) {
        isSettled();
        int mismatched = 0;
        for (int i = open.nextSetBit(0); i >= 0 && isAuthentic; i = open.nextSetBit(i + 1)) {
            Player named = author.game.find(round.hashes().get(i).peerId());
            if (named != null
                    && holdsAllRoundsOf(named)
                    && !isOfAnotherGame(round.hashes().get(i))) {
                mismatched++;
                report(i, named);
            }
        }
        HashCounts all = unchecked(round);
        int unmatched = open.cardinality();
        exhibit.recordHashes(
                new HashCounts(all.unverifiable() - unmatched, mismatched, unmatched - mismatched, all.placeholder()));
    }

    /**
     * The latest round that the author has from a peer may be of the game before, or of one that the peer restarted.
     */
    private boolean isOfAnotherGame(RoundHash entry) {
        // Later games pile up while their messages wait, and the oldest few are the ones near this round.
        return author.game.lobby().games().stream()
                .limit(MAX_GAMES_SEARCHED)
                .flatMap(game -> Stream.ofNullable(game.find(entry.peerId())))
                .anyMatch(named -> named.log.contains(entry.hash()));
    }

    private boolean holdsAllRoundsOf(Player named) {
        return named.log.isUnbrokenAt(round.number(), exhibit.moment())
                && (named == author
                        || named.log.hasRoundAfter(exhibit.moment(), SPREAD)
                        || (sawDelivery(named) && named.log.hasRoundFrom(round.number() + 1)));
    }

    private boolean sawDelivery(Player named) {
        return named == author || named.recipients.contains(author.peerId);
    }

    private void report(int index, Player named) {
        Bytes hash = round.hashes().get(index).hash();
        Optional<String> cause = author.hashDiagnosisCount++ < MAX_DIAGNOSES ? diagnose(hash, named) : Optional.empty();
        String message = "round " + round.number() + " from " + author.name + " has a hash for " + named.name
                + " that matches none of " + named.name + "'s rounds"
                + cause.map(text -> ": " + text).orElse("");
        // Without the link between the two, the named peer may really have sent something else on it.
        boolean isAmbiguous = cause.isEmpty() && !sawDelivery(named);
        exhibit.add(exhibit.finding(
                        DgmtRules.ROUND_HASH_MISMATCH,
                        "round_hashes." + index + ".hash",
                        message
                                + (isAmbiguous
                                        ? "; it is wrong, or " + named.name
                                                + " sent other rounds on a link that is not captured"
                                        : ""))
                .blaming(isAmbiguous ? author.name + " or " + named.name : author.name));
    }

    private Optional<String> diagnose(Bytes hash, Player named) {
        for (Player other : author.game.players()) {
            if (other.log.contains(hash)) {
                return Optional.of("it is the hash of a round of " + other.name + "'s");
            }
        }
        return named.log.between(round.number() - DIAGNOSED_ROUNDS, round.number() + DIAGNOSED_ROUNDS).stream()
                .flatMap(List::stream)
                .flatMap(entry -> wrongInputs(entry.decoded()).entrySet().stream())
                .filter(input -> input.getValue().equals(hash))
                .findFirst()
                .map(input -> "it is " + input.getKey() + "; take the SHA-1 of the Round Data alone");
    }

    private static Map<String, Bytes> wrongInputs(Decoded decoded) {
        Bytes frame = decoded.frame();
        Bytes data = decoded.signedBytes();
        int type = decoded.typeOffset();
        return Map.of(
                "the hash of a whole frame", frame.sha1(),
                "the hash of a whole payload", frame.from(type).sha1(),
                "the hash of Round Data and signature", frame.from(type + 1).sha1(),
                "the hash of type byte and Round Data",
                        frame.slice(type, type + 1).concat(data).sha1(),
                "a SHA-256 cut to 20 bytes", data.digest("SHA-256").first(RoundHash.BYTE_COUNT));
    }
}

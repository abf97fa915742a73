package dgmtap.reference.dgmt.peer.game;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.PeerMessage.Round;
import dgmtap.dgmt.wire.RoundHash;
import dgmtap.reference.dgmt.peer.context.PeerContext;
import dgmtap.reference.dgmt.peer.links.PeerLinks;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Checks the hashes that opponents list in their rounds.
 *
 * <p>If a hash matches no round that this peer has from the named player, then either the sender lied, or the named
 * player sent it a different version. To find out, this peer relays the named player's signed rounds to the sender. A
 * sender that holds another version can reply with it, which proves the named player's fault. The protocol does not
 * require that reply, so without one neither player is dropped.
 */
final class HashValidator {
    /** How long to wait for the round that a hash refers to, which may still be on its way here. */
    private static final Duration ARRIVAL_TIMEOUT = Duration.ofSeconds(1);

    private static final Duration PROOF_TIMEOUT = Duration.ofSeconds(2);
    /** How far the rounds of two players may be apart. */
    private static final int MAX_ROUND_DIFFERENCE = 15;

    private final PeerContext context;
    private final PeerLinks links;
    private final Map<Integer, OpponentState> opponents;
    private final RecentRounds own;
    private final long roundLimit;
    /** Only the oldest open claim of each sender about each player is followed, which bounds them. */
    private final Map<List<Integer>, Claim> claims = new LinkedHashMap<>();

    private boolean hasUnresolvedMismatch;

    /** A hash that the sender listed for the named player, and that matched no round when it came. */
    private static final class Claim {
        private final OpponentState sender;
        private final OpponentState named;
        private final long round;
        private final Bytes hash;
        private Duration since;
        private boolean isDisputed;
        private boolean isClosed;

        Claim(OpponentState sender, OpponentState named, long round, Bytes hash, Duration since) {
            this.sender = sender;
            this.named = named;
            this.round = round;
            this.hash = hash;
            this.since = since;
        }

        /** A player's leaving does not settle a claim: in a short game, a cheat would be gone before the dispute. */
        boolean isSettled() {
            return named.rounds.contains(hash) || named.member.isDropped() || sender.member.isDropped();
        }
    }

    HashValidator(
            PeerContext context,
            PeerLinks links,
            Map<Integer, OpponentState> opponents,
            RecentRounds own,
            long roundLimit) {
        this.context = context;
        this.links = links;
        this.opponents = opponents;
        this.own = own;
        this.roundLimit = roundLimit;
    }

    /**
     * Checks a round's hashes. An empty list and a hash of twenty zeros are allowed: the programs of 2011 send both.
     */
    void check(OpponentState sender, Round round) {
        claims.values().removeIf(Claim::isSettled);
        for (RoundHash entry : round.hashes()) {
            OpponentState named = opponents.get(entry.peerId());
            if (entry.isPlaceholder()) {
                continue;
            }
            if (entry.peerId() == links.membership().peerId() && !own.contains(entry.hash())) {
                links.drop(sender.member, "its round " + round.number() + " has a wrong hash for this player");
            } else if (named != null && !named.rounds.contains(entry.hash())) {
                claims.putIfAbsent(
                        List.of(sender.peerId(), named.peerId()),
                        new Claim(sender, named, round.number(), entry.hash(), context.now()));
            }
        }
    }

    /** Disputes the claims whose round has not come in time, and closes the disputes that got no proof in time. */
    void checkTimeouts() {
        claims.values().removeIf(Claim::isSettled);
        for (Claim claim : claims.values()) {
            if (!isOpen(claim)) {
                continue;
            }
            if (claim.isDisputed && context.hasPassed(PROOF_TIMEOUT, claim.since)) {
                close(claim);
            } else if (!claim.isDisputed && context.hasPassed(ARRIVAL_TIMEOUT, claim.since)) {
                dispute(claim);
            }
        }
    }

    boolean hasDisputes() {
        return claims.values().stream().anyMatch(this::isOpen);
    }

    /** Whether one of two players has lied about a round, with no proof of which. */
    boolean hasUnresolvedMismatch() {
        return hasUnresolvedMismatch;
    }

    private boolean isOpen(Claim claim) {
        return !claim.isClosed && !claim.isSettled() && (canBeJudged(claim) || claim.named.isGone);
    }

    /** Ends a dispute that got no proof. The sender is dropped only if the hash was for its own round. */
    private void close(Claim claim) {
        claim.isClosed = true;
        String sender = claim.sender.member.name();
        String named = claim.named.member.name();
        if (claim.named == claim.sender) {
            links.drop(claim.sender.member, "its round " + claim.round + " has a wrong hash for " + named);
        } else if (canBeJudged(claim)) {
            hasUnresolvedMismatch = true;
            context.log("either " + sender + " or " + named + " lied: " + sender + "'s round " + claim.round
                    + " has a hash for " + named + " that matches no round here, so ranks are undetermined");
        }
    }

    /** Whether this peer has all the rounds that the hash could refer to. Some may be delayed, or lost with a link. */
    private boolean canBeJudged(Claim claim) {
        return claim.named == claim.sender
                || claim.named.rounds.lastNumber() >= Math.min(claim.round + MAX_ROUND_DIFFERENCE, roundLimit - 1);
    }

    /**
     * Relays the named player's rounds to the sender. If the sender named itself, they go to all other players, since
     * one of them may have got the other version.
     */
    private void dispute(Claim claim) {
        claim.isDisputed = true;
        claim.since = context.now();
        for (OpponentState recipient : opponents.values()) {
            if (recipient != claim.named && (recipient == claim.sender || claim.named == claim.sender)) {
                claim.named
                        .rounds
                        .between(claim.round - MAX_ROUND_DIFFERENCE, claim.round + MAX_ROUND_DIFFERENCE)
                        .forEach(round -> links.relay(recipient.member, claim.named.peerId(), round.frame()));
            }
        }
    }
}

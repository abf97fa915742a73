package dgmtap.reference.dgmt.peer;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.PeerMessage.Round;
import dgmtap.dgmt.wire.RoundHash;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Checks the hashes that opponents list. One that matches no round here means that its sender lies, or that the named
 * player told the sender something else. So that player's signed rounds are passed to the sender: if it holds another
 * version, it may answer with the proof. The protocol does not oblige it to, so its silence convicts neither.
 */
final class HashAudit {
    /** The named round may still be on its way here. */
    private static final Duration TIME_TO_ARRIVE = Duration.ofSeconds(1);

    private static final Duration TIME_TO_PROVE = Duration.ofSeconds(2);
    /** How far the rounds of two players may be apart. */
    private static final int LEAD = 15;

    private final Peer peer;
    private final Table table;
    private final Map<Integer, Opponent> opponents;
    private final History own;
    private final long roundLimit;
    /** Only the oldest open claim of each sender about each player is followed, which bounds them. */
    private final Map<List<Integer>, Claim> claims = new LinkedHashMap<>();

    private boolean hasUnprovenLie;

    private static final class Claim {
        private final Opponent sender;
        private final Opponent named;
        private final long round;
        private final Bytes hash;
        private Duration since;
        private boolean isDisputed;
        private boolean isClosed;

        Claim(Opponent sender, Opponent named, long round, Bytes hash, Duration since) {
            this.sender = sender;
            this.named = named;
            this.round = round;
            this.hash = hash;
            this.since = since;
        }

        /** Leaving settles nothing: in a short game a cheat is gone before it can be challenged. */
        boolean isMoot() {
            return named.history.contains(hash) || named.fellow.isDropped || sender.fellow.isDropped;
        }
    }

    HashAudit(Peer peer, Table table, Map<Integer, Opponent> opponents, History own, long roundLimit) {
        this.peer = peer;
        this.table = table;
        this.opponents = opponents;
        this.own = own;
        this.roundLimit = roundLimit;
    }

    /** An empty list and twenty zeros claim nothing, and the programs of 2011 send both. */
    void note(Opponent sender, Round round) {
        claims.values().removeIf(Claim::isMoot);
        for (RoundHash entry : round.hashes()) {
            Opponent named = opponents.get(entry.peerId());
            if (entry.isPlaceholder()) {
                continue;
            }
            if (entry.peerId() == table.place().peerId() && !own.contains(entry.hash())) {
                table.drop(sender.fellow, "its round " + round.number() + " has a wrong hash for this player");
            } else if (named != null && !named.history.contains(entry.hash())) {
                claims.putIfAbsent(
                        List.of(sender.peerId(), named.peerId()),
                        new Claim(sender, named, round.number(), entry.hash(), peer.host.now()));
            }
        }
    }

    void review() {
        claims.values().removeIf(Claim::isMoot);
        for (Claim claim : claims.values()) {
            if (!isOpen(claim)) {
                continue;
            }
            if (claim.isDisputed && peer.hasPassed(TIME_TO_PROVE, claim.since)) {
                close(claim);
            } else if (!claim.isDisputed && peer.hasPassed(TIME_TO_ARRIVE, claim.since)) {
                dispute(claim);
            }
        }
    }

    boolean hasDisputes() {
        return claims.values().stream().anyMatch(this::isOpen);
    }

    /** One of two players lied, and there is no telling which. */
    boolean hasUnprovenLie() {
        return hasUnprovenLie;
    }

    private boolean isOpen(Claim claim) {
        return !claim.isClosed && !claim.isMoot() && (isAnswerable(claim) || claim.named.isGone);
    }

    /** No proof has come. Only a player that contradicts its own rounds is at fault either way. */
    private void close(Claim claim) {
        claim.isClosed = true;
        String sender = claim.sender.fellow.name();
        String named = claim.named.fellow.name();
        if (claim.named == claim.sender) {
            table.drop(claim.sender.fellow, "its round " + claim.round + " has a wrong hash for " + named);
        } else if (isAnswerable(claim)) {
            hasUnprovenLie = true;
            peer.log("either " + sender + " or " + named + " lied: " + sender + "'s round " + claim.round
                    + " has a hash for " + named + " that matches no round here, so ranks are undetermined");
        }
    }

    /** If the named player's rounds are held up or were cut off on their way here, the hash may be of one of those. */
    private boolean isAnswerable(Claim claim) {
        return claim.named == claim.sender
                || claim.named.history.lastNumber() >= Math.min(claim.round + LEAD, roundLimit - 1);
    }

    /** A player's hash for itself is put to everyone else, since one of them may have been told that version. */
    private void dispute(Claim claim) {
        claim.isDisputed = true;
        claim.since = peer.host.now();
        for (Opponent witness : opponents.values()) {
            if (witness != claim.named && (witness == claim.sender || claim.named == claim.sender)) {
                claim.named
                        .history
                        .between(claim.round - LEAD, claim.round + LEAD)
                        .forEach(round -> table.relay(witness.fellow, claim.named.peerId(), round.frame()));
            }
        }
    }
}

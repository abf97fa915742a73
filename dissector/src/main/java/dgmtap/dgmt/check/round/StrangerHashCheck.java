package dgmtap.dgmt.check.round;

import static java.util.Objects.requireNonNull;

import dgmtap.dgmt.check.game.GameRules;
import dgmtap.dgmt.event.ObservedMessage;
import dgmtap.dgmt.state.game.Player;
import dgmtap.dgmt.state.game.RoundStatistics;
import dgmtap.dgmt.state.lobby.Membership;
import dgmtap.dgmt.wire.PeerMessage.Round;
import dgmtap.dgmt.wire.RoundHash;
import dgmtap.finding.Finding;
import dgmtap.protocol.Report;
import dgmtap.stream.Moment;
import java.util.List;

/** Whether a player lists hashes only for the players of its game, or for members who joined during it. */
public final class StrangerHashCheck implements PlayerCheck {
    @Override
    public void check(Player player, Report report) {
        player.statistics().listedStrangers().entrySet().stream()
                .filter(listed ->
                        areJoinsKnown(player, listed.getValue().place().moment()))
                .findFirst()
                .ifPresent(listed -> report.finding(finding(player, listed.getKey(), listed.getValue())));
    }

    /** Whether some server link shows every join that the author can have heard of by that moment. */
    private static boolean areJoinsKnown(Player author, Moment moment) {
        Moment later = moment.at(moment.nanos() + ObservedMessage.MAX_CAPTURE_SKEW.toNanos());
        return author.game().players().stream().anyMatch(witness -> {
            Membership membership = witness.membership();
            // The server may tell the others of a join later than it tells the author.
            Moment needed = witness == author ? moment : later;
            return membership != null
                    && membership.isIntact()
                    && membership.own().isKnownAt(needed)
                    && membership.client().unconfirmedFindings().isCompleteAfter(needed);
        });
    }

    private static Finding finding(Player player, int peerId, RoundStatistics.Sample sample) {
        List<Integer> listed = ((Round) requireNonNull(sample.decoded().message()))
                .hashes().stream().map(RoundHash::peerId).toList();
        String message = "round " + sample.number() + " from " + player.name() + " lists a hash for peer " + peerId
                + ", who is not in the game";
        return Finding.of(GameRules.UNKNOWN_PLAYER, sample.place(), player.name(), message)
                .inSection("4.3")
                .at(sample.rangeOf("round_hashes." + listed.indexOf(peerId) + ".peer_id"))
                .comparing("one of " + player.game().playerIds(), peerId);
    }
}

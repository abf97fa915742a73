package dgmtap.cli.protocols.dgmt;

import dgmtap.cli.console.Failure;
import dgmtap.dgmt.board.PenaltyRule;
import dgmtap.reference.dgmt.peer.context.PeerFault;
import dgmtap.reference.dgmt.peer.context.PeerSettings;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how DGMT's bots play, for {@code peer} and {@code generate}. */
public final class DgmtPlayOptions {
    @Option(
            names = "--topology",
            paramLabel = "SHAPE",
            converter = DgmtConverters.ToTopology.class,
            description = "mesh (default), or ring, which relays with MESSAGE_FROM.")
    private PeerSettings.Topology topology = PeerSettings.Topology.MESH;

    @Option(
            names = "--rules",
            paramLabel = "RULE",
            converter = DgmtConverters.ToPenaltyRule.class,
            description = "The penalty rule: none (default), ring or all.")
    private PenaltyRule rule = PenaltyRule.NONE;

    @Option(
            names = "--misbehave",
            paramLabel = "KIND",
            converter = DgmtConverters.ToPeerFault.class,
            completionCandidates = FaultNames.class,
            description = "Plant one fault: ${COMPLETION-CANDIDATES}.")
    private @Nullable PeerFault fault;

    static final class FaultNames implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return new DgmtConverters.ToPeerFault().spellings().iterator();
        }
    }

    /** Enough for the first move, and a round after the fault. */
    private static final int MIN_ROUNDS_TO_MISBEHAVE = 5;

    PeerSettings.PlayStyle style(long rounds) {
        if (fault != null && rounds > 0) {
            Failure.requireRange("with --misbehave, --rounds", rounds, MIN_ROUNDS_TO_MISBEHAVE, Integer.MAX_VALUE);
        }
        return new PeerSettings.PlayStyle(rounds, rule, topology, fault);
    }
}

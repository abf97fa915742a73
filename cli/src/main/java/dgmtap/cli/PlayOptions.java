package dgmtap.cli;

import dgmtap.dgmt.board.PenaltyRule;
import dgmtap.reference.dgmt.peer.context.PeerFault;
import dgmtap.reference.dgmt.peer.context.PeerSettings;
import dgmtap.text.Words;
import java.util.Iterator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How bots play, live or generated. */
final class PlayOptions {
    @Option(
            names = "--topology",
            paramLabel = "SHAPE",
            description = "mesh (default), or ring, which relays with MESSAGE_FROM.")
    private PeerSettings.Topology topology = PeerSettings.Topology.MESH;

    @Option(names = "--rules", paramLabel = "RULE", description = "The penalty rule: none (default), ring or all.")
    private PenaltyRule rule = PenaltyRule.NONE;

    @Option(
            names = "--misbehave",
            paramLabel = "KIND",
            completionCandidates = Kinds.class,
            description = "Plant one fault: ${COMPLETION-CANDIDATES}.")
    private @Nullable PeerFault misbehaviour;

    static final class Kinds implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return Stream.of(PeerFault.values()).map(Words::label).iterator();
        }
    }

    /** Enough for the first move, and a round after the fault. */
    private static final int MIN_ROUNDS_TO_MISBEHAVE = 5;

    PeerSettings.PlayStyle style(long rounds) {
        if (misbehaviour != null && rounds > 0) {
            Failure.requireRange("with --misbehave, --rounds", rounds, MIN_ROUNDS_TO_MISBEHAVE, Integer.MAX_VALUE);
        }
        return new PeerSettings.PlayStyle(rounds, rule, topology, misbehaviour);
    }
}

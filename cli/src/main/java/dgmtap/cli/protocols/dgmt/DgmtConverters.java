package dgmtap.cli.protocols.dgmt;

import dgmtap.cli.options.Choice;
import dgmtap.dgmt.board.PenaltyRule;
import dgmtap.dgmt.wire.Revision;
import dgmtap.reference.dgmt.peer.context.PeerFault;
import dgmtap.reference.dgmt.peer.context.PeerSettings;
import java.util.List;

/** The converters of DGMT's options that take one of a few words. */
final class DgmtConverters {
    private DgmtConverters() {}

    static final class ToRevision extends Choice<Revision> {
        ToRevision() {
            super(List.of(Revision.values()), Revision::toString);
        }
    }

    static final class ToCompatibility extends Choice<Compatibility> {
        ToCompatibility() {
            super(List.of(Compatibility.values()), Compatibility::toString);
        }
    }

    static final class ToPenaltyRule extends Choice<PenaltyRule> {
        ToPenaltyRule() {
            super(PenaltyRule.class);
        }
    }

    static final class ToPeerFault extends Choice<PeerFault> {
        ToPeerFault() {
            super(PeerFault.class);
        }
    }

    static final class ToTopology extends Choice<PeerSettings.Topology> {
        ToTopology() {
            super(PeerSettings.Topology.class);
        }
    }
}

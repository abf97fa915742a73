package dgmtap.cli.protocols.dgmt;

import dgmtap.cli.options.HelpOrder;
import dgmtap.dgmt.wire.Revision;
import dgmtap.probe.ProbeSuite;
import dgmtap.reference.dgmt.probe.DgmtProbeSuite;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** DGMT's options for the two kinds of {@code probe}. */
public interface DgmtProbeOptions {
    /** Returns the probe cases, set up as the options say. */
    ProbeSuite suite();

    /** The options of {@code probe server}. */
    final class OfServer implements DgmtProbeOptions {
        @Option(
                names = "--revision",
                paramLabel = "R",
                converter = DgmtConverters.ToRevision.class,
                order = HelpOrder.FIRST,
                description = "Default: the newest that the server accepts.")
        private @Nullable Revision revision;

        @Option(
                names = "--compat",
                paramLabel = "2011",
                converter = DgmtConverters.ToCompatibility.class,
                order = HelpOrder.FIRST + 2,
                description = "Leave the address out of JOIN_LOBBY, except in join-address-field.")
        private @Nullable Compatibility compatibility;

        @Override
        public ProbeSuite suite() {
            return new DgmtProbeSuite(revision, compatibility != null);
        }
    }

    /** The options of {@code probe peer}. */
    final class OfPeer implements DgmtProbeOptions {
        @Option(
                names = "--compat",
                paramLabel = "2011",
                converter = DgmtConverters.ToCompatibility.class,
                description = "Suit the authors' clients, as server --compat does.")
        private @Nullable Compatibility compatibility;

        @Override
        public ProbeSuite suite() {
            return new DgmtProbeSuite(null, compatibility != null);
        }
    }
}

package dgmtap.cli.protocols;

import dgmtap.cli.options.Choice;
import dgmtap.cli.protocols.dgmt.DgmtWiring;
import dgmtap.cli.protocols.dominate.DominateWiring;
import dgmtap.cli.protocols.rtype.RtypeWiring;
import dgmtap.cli.wiring.ProtocolWiring;
import dgmtap.protocol.Protocol;

/**
 * The built-in protocols, each with the wiring of its optional abilities. A constant's name, in lower case, is the
 * value of {@code --protocol} and the first of the protocol's {@link Protocol#names}.
 */
enum ProtocolTable {
    DGMT("DGMT", new DgmtWiring()),
    DOMINATE("Dominate", new DominateWiring()),
    RTYPE("R-Type", new RtypeWiring());

    /** The protocol of a command that is given no {@code --protocol}, or has no such option. */
    static final ProtocolTable DEFAULT = DGMT;

    final String title;

    @SuppressWarnings("ImmutableEnumChecker") // A wiring has no state.
    final ProtocolWiring wiring;

    ProtocolTable(String title, ProtocolWiring wiring) {
        this.title = title;
        this.wiring = wiring;
    }

    static final class Converter extends Choice<ProtocolTable> {
        Converter() {
            super(ProtocolTable.class);
        }
    }
}

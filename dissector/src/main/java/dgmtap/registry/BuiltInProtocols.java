package dgmtap.registry;

import dgmtap.dgmt.DgmtProtocol;
import dgmtap.dgmt.check.DgmtOptions;
import dgmtap.dominate.DominateProtocol;
import dgmtap.protocol.Protocol;
import dgmtap.rtype.RtypeProtocol;
import java.nio.ByteOrder;
import java.util.List;

/** Lists the protocols that ship with dgmtap. To add one, write its package and add it to {@link #create}. */
public final class BuiltInProtocols {
    private BuiltInProtocols() {}

    /** Returns the protocols as they are when the user gives no options. */
    public static List<Protocol> withDefaults() {
        return create(DgmtOptions.DEFAULTS, ByteOrder.BIG_ENDIAN);
    }

    /**
     * Returns new instances of the protocols, in the order in which they are tried on a connection.
     *
     * @param rtypeByteOrder the byte order of R-Type's numbers, which its specification leaves open
     */
    public static List<Protocol> create(DgmtOptions dgmtOptions, ByteOrder rtypeByteOrder) {
        return List.of(new DgmtProtocol(dgmtOptions), new DominateProtocol(), new RtypeProtocol(rtypeByteOrder));
    }
}

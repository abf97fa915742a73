package dgmtap.simple;

import dgmtap.bytes.Bytes;
import dgmtap.finding.Rule;
import dgmtap.protocol.Transport;
import dgmtap.protocol.Vocabulary;
import java.util.Set;

/**
 * A {@link SimpleProtocol} that lives on UDP alone. Each datagram is one message, and each flow has its own {@link
 * Check}. Implement {@link #decode}, and override {@link #ports}, {@link #recognisesDatagram} or both.
 */
public abstract class DatagramProtocol extends SimpleProtocol {
    /** Describes the protocol, as the constructor of {@link SimpleProtocol} does. */
    protected DatagramProtocol(String name, Vocabulary vocabulary, Rule... rules) {
        super(name, vocabulary, rules);
    }

    @Override
    public final Set<Transport> transports() {
        return Set.of(Transport.UDP);
    }

    @Override
    protected final boolean recognises(Bytes fromClient, Bytes fromServer) {
        return false;
    }

    @Override
    protected final int frameSize(Bytes bytes) {
        return bytes.size();
    }
}

package dgmtap.protocol;

import dgmtap.finding.Rule;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/**
 * A protocol that dgmtap can read: how to recognise, frame, decode and check it. For a protocol between clients and a
 * server, extend {@link dgmtap.simple.SimpleProtocol} rather than implement this.
 *
 * <p>One instance serves many runs and may be called from several threads, so all state belongs in its
 * {@link Inspector}.
 */
public interface Protocol {
    /**
     * Returns the names that its messages have as {@link Message#protocol}. The first names the protocol as a whole.
     */
    List<String> names();

    /** Returns how to recognise its connections and find the ends of its frames. */
    Framing framing();

    /** Returns the ports on which its servers are expected. Traffic on them has this protocol, whatever its content. */
    default List<Port> ports() {
        return List.of();
    }

    /**
     * Returns the transports that it lives on: by default those of its {@link #ports}, or else TCP. On UDP, each
     * datagram is one message. Datagrams that belong to a TCP connection do not count: see {@link Inspector#claim}.
     */
    default Set<Transport> transports() {
        Set<Transport> transports = EnumSet.noneOf(Transport.class);
        for (Port port : ports()) {
            transports.add(port.transport());
        }
        return transports.isEmpty() ? Set.of(Transport.TCP) : transports;
    }

    /** Returns a new inspector, which holds the state of one run of the analysis. */
    Inspector newInspector();

    /**
     * Decodes one frame without any state, as when a stored message is shown. It must accept malformed frames.
     *
     * @param name the {@link Message#protocol} that the frame's message was given
     * @param revision the {@link Message#revision} that it was given
     */
    Content describe(String name, String revision, FrameEvent frame);

    /** Returns the names of its fields and values, for filters. */
    Vocabulary vocabulary();

    /** Returns the rules that it adds to {@link dgmtap.finding.CommonRules}. */
    List<Rule> rules();

    /**
     * Returns those of its rules that a sender breaks by its own bytes alone, whatever it has received. Their findings
     * keep their culprit even after the proxy has injected a fault.
     */
    default List<Rule> selfEvidentRules() {
        return List.of();
    }
}

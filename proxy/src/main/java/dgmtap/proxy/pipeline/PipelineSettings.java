package dgmtap.proxy.pipeline;

import dgmtap.bytes.Bytes;
import dgmtap.protocol.Port;
import dgmtap.protocol.Protocol;
import dgmtap.proxy.fault.Breakpoint;
import dgmtap.proxy.fault.FaultRule;
import dgmtap.proxy.rewrite.RewriterFactory;
import dgmtap.recognition.Datagrams;
import dgmtap.stream.Route;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the proxy is to do with the traffic.
 *
 * @param protocols those that a connection to the server may turn out to be
 * @param protocolsByPort if the server's port is among these, its connections need not be recognised
 * @param fallback the protocol of a TCP connection that no other recognises; null if such a one is not read
 * @param rewriters is asked once for each protocol that occurs
 * @param breakpoint null if the user has no way to set one, so that more bytes can pass unread
 * @param maxHeldBytes the memory that all connections together may take for bytes that wait
 */
public record PipelineSettings(
        List<Protocol> protocols,
        Map<Port, Protocol> protocolsByPort,
        @Nullable Protocol fallback,
        Function<Protocol, RewriterFactory> rewriters,
        List<FaultRule> faults,
        @Nullable Breakpoint breakpoint,
        long maxHeldBytes) {
    /** 64 MiB, or an eighth of the heap if that is less. */
    public static final long DEFAULT_MAX_HELD_BYTES =
            Math.min(64 << 20, Runtime.getRuntime().maxMemory() / 8);

    /**
     * Whether a fault or a breakpoint may pick any frame at this moment, so that each must be held until it is whole.
     */
    boolean picksFrames() {
        return !faults.isEmpty() || (breakpoint != null && breakpoint.isSet());
    }

    /** Whether a fault, or the breakpoint as it is set now, picks messages by who sends or receives them. */
    boolean filtersUseNames() {
        return Stream.of("sender", "recipient")
                .anyMatch(name -> faults.stream().anyMatch(fault -> fault.uses(name))
                        || (breakpoint != null && breakpoint.uses(name)));
    }

    /** Returns the protocol of a UDP flow, or null if neither its ports nor this datagram show it. */
    @Nullable
    Protocol protocolOfDatagram(Route fromClient, Bytes datagram) {
        return Datagrams.protocolOf(protocols, protocolsByPort, fromClient, datagram);
    }

    /** Whether {@link #picksFrames} can ever be true. */
    boolean mayPickFrames() {
        return !faults.isEmpty() || breakpoint != null;
    }
}

package dgmtap.recognition;

import dgmtap.bytes.Bytes;
import dgmtap.protocol.Framing;
import dgmtap.protocol.Port;
import dgmtap.protocol.Protocol;
import dgmtap.protocol.Transport;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Route;
import dgmtap.stream.Side;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Decides which protocol a datagram has, and which frames it holds, for the analysis and the proxy alike. */
public final class Datagrams {
    private Datagrams() {}

    /** Returns the protocol of a datagram's ports, or else the first that recognises its content, or else null. */
    public static @Nullable Protocol protocolOf(
            List<Protocol> protocols, Map<Port, Protocol> protocolsByPort, Route route, Bytes bytes) {
        // The analysis reports a protocol that throws.
        return protocolOf(protocols, protocolsByPort, route, bytes, (protocol, bug) -> {});
    }

    static @Nullable Protocol protocolOf(
            List<Protocol> protocols,
            Map<Port, Protocol> protocolsByPort,
            Route route,
            Bytes bytes,
            BiConsumer<Protocol, Throwable> failures) {
        Protocol ofDestination = onPort(protocolsByPort, route.destination());
        Protocol ofSource = onPort(protocolsByPort, route.source());
        if (ofDestination != null || ofSource != null) {
            return ofDestination != null ? ofDestination : ofSource;
        }
        for (Protocol protocol : protocols) {
            try {
                if (livesOnUdp(protocol) && protocol.framing().recognisesDatagram(bytes)) {
                    return protocol;
                }
            } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
                failures.accept(protocol, e);
            }
        }
        return null;
    }

    /** Returns who sent a datagram. A known port is the server's. If both or neither are known, the content decides. */
    static Side senderOf(Protocol protocol, Map<Port, Protocol> protocolsByPort, Route route, Bytes bytes) {
        boolean isToServerPort = protocol.equals(onPort(protocolsByPort, route.destination()));
        if (isToServerPort != protocol.equals(onPort(protocolsByPort, route.source()))) {
            return isToServerPort ? Side.INITIATOR : Side.ACCEPTOR;
        }
        Side sender = protocol.framing().senderOfDatagram(bytes);
        return sender == null ? Side.INITIATOR : sender;
    }

    private static @Nullable Protocol onPort(Map<Port, Protocol> protocolsByPort, Endpoint end) {
        Protocol protocol = protocolsByPort.get(Port.udp(end.port()));
        return protocol != null && (livesOnUdp(protocol) || !protocol.framing().hasMagic()) ? protocol : null;
    }

    static boolean livesOnUdp(Protocol protocol) {
        return protocol.transports().contains(Transport.UDP);
    }

    /**
     * Splits a datagram into frames. For a protocol that lives on UDP, it is one frame. So is a datagram that does not
     * consist of whole frames, so that the protocol reports it as malformed. A frame never continues in the next one.
     */
    public static List<Bytes> split(Protocol protocol, Bytes datagram) {
        if (livesOnUdp(protocol)) {
            return List.of(datagram);
        }
        Framing framing = protocol.framing();
        List<Bytes> frames = new ArrayList<>();
        for (Bytes rest = datagram;
                !rest.isEmpty();
                rest = rest.from(frames.get(frames.size() - 1).size())) {
            int size = framing.frameSize(rest);
            if (size <= 0 || size > rest.size()) {
                return List.of(datagram);
            }
            frames.add(rest.first(size).compact());
        }
        return frames.size() == 1 || framing.resumes(datagram) == Framing.Match.YES ? frames : List.of(datagram);
    }
}

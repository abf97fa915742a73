package dgmtap.packet;

import static dgmtap.packet.UnreadablePacketException.require;

import dgmtap.bytes.Bytes;
import dgmtap.capture.Packet;
import dgmtap.stream.Alteration;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Route;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Turns captured packets into TCP segments and UDP datagrams. Checksums are not verified, because checksum offload
 * leaves them wrong in captures. It is not thread-safe.
 *
 * <pre>
 * TCP: source port(2) destination port(2) sequence(4) acknowledgement(4) header length(1) flags(1) ...
 * UDP: source port(2) destination port(2) length(2) checksum(2)
 * </pre>
 */
public final class PacketDecoder {
    private static final int TCP = 6;
    private static final int UDP = 17;
    private static final int IPSEC = 50;
    private static final int MAX_TUNNELS = 8;

    private final HeaderStripper stripper = new HeaderStripper();
    private final Defragmenter defragmenter;
    private final TransportListener listener;
    private boolean hasReadableLinkType;
    private @Nullable String linkTypeProblem;

    public PacketDecoder(TransportListener listener) {
        this.listener = listener;
        this.defragmenter = new Defragmenter(listener::fragment);
    }

    /** Decodes one packet. A malformed packet is reported as skipped. */
    public void accept(Packet packet) {
        try {
            Layer link = LayerNumbers.requireLinkType(packet.linkType());
            decode(new Payload(link, packet.data(), packet.missingByteCount(), 0, 0), packet, 0);
            hasReadableLinkType = true;
        } catch (UnreadablePacketException e) {
            if (!e.isAboutLinkType()) {
                hasReadableLinkType = true;
            } else if (linkTypeProblem == null) {
                linkTypeProblem = e.getMessage();
            }
            listener.skipped(String.valueOf(e.getMessage()), packet.moment());
        }
    }

    /** Returns the message for the user if there were packets and none had a readable link type, and otherwise null. */
    public @Nullable String whyUnreadable() {
        return hasReadableLinkType || linkTypeProblem == null
                ? null
                : "no packet has a link type that can be read: " + linkTypeProblem
                        + "; capture on an Ethernet, Wi-Fi or loopback interface";
    }

    private void decode(Payload payload, Packet captured, int tunnelCount) {
        for (Payload ip : stripper.ipPackets(payload)) {
            ip(ip, captured, tunnelCount);
        }
    }

    private void ip(Payload payload, Packet captured, int tunnelCount) {
        if (tunnelCount > MAX_TUNNELS) {
            throw new UnreadablePacketException("more than " + MAX_TUNNELS + " tunnels are nested");
        }
        IpPacket packet = IpPacket.read(payload.bytes(), payload.missingByteCount());
        IpPacket.Fragment fragment = packet.fragment();
        IpPacket whole =
                fragment == null ? packet : defragmenter.add(packet, fragment, payload.tunnels(), captured.moment());
        if (whole == null) {
            // A capture filter by port keeps only the first fragment.
            if (fragment != null
                    && fragment.offset() == 0
                    && packet.protocol() == UDP
                    && packet.payload().size() >= 8) {
                listener.datagramGap(new Route(source(packet), destination(packet)), 0, captured.moment());
            }
            return;
        }
        switch (whole.protocol()) {
            case TCP -> tcp(whole, payload.path(), captured);
            case UDP -> udp(whole, payload, captured, tunnelCount);
            case IPSEC -> listener.skipped("IPsec tunnels are not opened", captured.moment());
            default ->
                decode(
                        tunnelled(whole, payload, LayerNumbers.ofIpProtocol(whole.protocol())),
                        captured,
                        tunnelCount + 1);
        }
    }

    /** Returns the payload of a tunnel's IP packet. Both directions of the tunnel get the same path. */
    private static Payload tunnelled(IpPacket packet, Payload outer, Layer layer) {
        int source = packet.source().hashCode();
        int destination = packet.destination().hashCode();
        return new Payload(layer, packet.payload(), packet.missingByteCount(), outer.tunnels(), outer.tags())
                .inTunnel(Math.min(source, destination))
                .inTunnel(Math.max(source, destination));
    }

    private void tcp(IpPacket packet, long path, Packet captured) {
        // A short snapshot length may cut into the options; the first 14 bytes are enough to place the gap.
        Bytes bytes = packet.payload();
        require(bytes.size() >= 14, "TCP");
        int headerLength = 4 * (bytes.u8(12) >> 4);
        int payloadLength = bytes.size() + packet.missingByteCount() - headerLength;
        require(headerLength >= 20 && payloadLength >= 0, "TCP");
        Bytes payload = bytes.from(Math.min(headerLength, bytes.size()));
        listener.segment(
                new TcpSegment(
                        captured.moment(),
                        path,
                        source(packet),
                        destination(packet),
                        (int) bytes.u32(4),
                        (int) bytes.u32(8),
                        bytes.u8(13),
                        payload,
                        payloadLength - payload.size(),
                        captured.alteration()),
                bytes.first(headerLength));
    }

    private void udp(IpPacket packet, Payload outer, Packet captured, int tunnelCount) {
        Bytes bytes = packet.payload();
        require(bytes.size() >= 8, "UDP");
        int length = bytes.u16(4) == 0 ? bytes.size() : bytes.u16(4);
        require(length >= 8, "UDP");
        Alteration alteration = captured.alteration();
        List<Payload> inner = packetsInUdpTunnel(packet, outer);
        if (!inner.isEmpty()) {
            inner.forEach(ip -> ip(ip, captured, tunnelCount + 1));
        } else if (length > bytes.size()) {
            listener.skipped("the UDP payload is cut short", captured.moment());
            listener.datagramGap(new Route(source(packet), destination(packet)), length - 8L, captured.moment());
        } else if (alteration != null) {
            Route route = new Route(source(packet), destination(packet));
            listener.alteredDatagram(route, bytes.slice(8, length), alteration, captured.moment());
        } else {
            Route route = new Route(source(packet), destination(packet));
            listener.datagram(route, bytes.slice(8, length), packet.identification(), captured.moment());
        }
    }

    /** Any program may use a tunnel's port. So a datagram counts as a tunnel only if valid headers lead to valid IP. */
    private List<Payload> packetsInUdpTunnel(IpPacket packet, Payload outer) {
        Layer layer = LayerNumbers.ofUdpPort(packet.payload().u16(2));
        if (layer == Layer.OTHER) {
            layer = LayerNumbers.ofUdpPort(packet.payload().u16(0));
        }
        if (layer == Layer.OTHER) {
            return List.of();
        }
        try {
            List<Payload> inner =
                    stripper.ipPackets(tunnelled(packet, outer, layer).after(8, layer));
            // A mirror may shorten what it sends, so its IP packets need not be whole.
            boolean mayBeShortened = layer == Layer.TZSP;
            for (Payload ip : inner) {
                int missing = IpPacket.read(ip.bytes(), ip.missingByteCount()).missingByteCount();
                require(mayBeShortened || missing <= ip.missingByteCount(), "IP");
            }
            return inner;
        } catch (UnreadablePacketException e) {
            return List.of();
        }
    }

    private static Endpoint source(IpPacket packet) {
        return new Endpoint(packet.source(), packet.payload().u16(0));
    }

    private static Endpoint destination(IpPacket packet) {
        return new Endpoint(packet.destination(), packet.payload().u16(2));
    }
}

package dgmtap.packet;

import static dgmtap.packet.UnreadablePacketException.require;

import dgmtap.bytes.Bytes;
import dgmtap.capture.Packet;
import dgmtap.stream.Alteration;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import dgmtap.stream.Route;
import java.util.Map;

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
    private static final Map<Integer, String> TUNNELS = Map.of(4, "IP-in-IP", 41, "6in4", 47, "GRE", 50, "IPsec");

    private final Defragmenter defragmenter = new Defragmenter();
    private final TransportListener listener;

    public PacketDecoder(TransportListener listener) {
        this.listener = listener;
    }

    /** Decodes one packet, and calls the listener at most once. A malformed packet is reported as skipped. */
    public void accept(Packet packet) {
        try {
            LinkPayload payload = LinkTypes.unwrap(packet.linkType(), packet.data());
            if (payload != null) {
                ip(IpPacket.read(payload.ip(), packet.missingByteCount()), payload.vlan(), packet);
            }
        } catch (UnreadablePacketException e) {
            listener.skipped(String.valueOf(e.getMessage()), packet.moment());
        }
    }

    private void ip(IpPacket packet, int vlan, Packet captured) {
        Moment moment = captured.moment();
        IpPacket.Fragment fragment = packet.fragment();
        IpPacket whole = fragment == null ? packet : defragmenter.add(packet, fragment, moment);
        if (whole == null) {
            return;
        }
        if (whole.protocol() == TCP) {
            tcp(whole, vlan, captured);
        } else if (whole.protocol() == UDP) {
            udp(whole, captured);
        } else if (TUNNELS.containsKey(whole.protocol())) {
            listener.skipped(TUNNELS.get(whole.protocol()) + " tunnels are not opened", moment);
        }
    }

    private void tcp(IpPacket packet, int vlan, Packet captured) {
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
                        vlan,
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

    private void udp(IpPacket packet, Packet captured) {
        Moment moment = captured.moment();
        Alteration alteration = captured.alteration();
        Bytes bytes = packet.payload();
        require(bytes.size() >= 8, "UDP");
        int length = bytes.u16(4) == 0 ? bytes.size() : bytes.u16(4);
        require(length >= 8, "UDP");
        if (length > bytes.size()) {
            listener.skipped("the UDP payload is cut short", moment);
        } else if (alteration != null) {
            Route route = new Route(source(packet), destination(packet));
            listener.alteredDatagram(route, bytes.slice(8, length), alteration, moment);
        } else {
            listener.datagram(source(packet), destination(packet), bytes.slice(8, length), moment);
        }
    }

    private static Endpoint source(IpPacket packet) {
        return new Endpoint(packet.source(), packet.payload().u16(0));
    }

    private static Endpoint destination(IpPacket packet) {
        return new Endpoint(packet.destination(), packet.payload().u16(2));
    }
}

package dgmtap.packet;

import dgmtap.bounded.LruMap;
import dgmtap.bytes.Bytes;
import java.util.ArrayList;
import java.util.List;

/** Strips one {@link Layer} after another, down to IP. It drops an 802.11 retry if the capture has the original. */
final class HeaderStripper {
    static final int MAX_HEADERS = 32;
    private static final int MAX_WIFI_PACKETS = 1024;

    /** The hash of each recent 802.11 packet's body, by its addresses and its sequence number. */
    private final LruMap<Bytes, Integer> wifiPackets = new LruMap<>(LruMap.Order.INSERTION, MAX_WIFI_PACKETS);

    /**
     * Returns the IP packets within a packet. Only an A-MSDU has more than one.
     *
     * @throws UnreadablePacketException if the packet may hold some, but cannot be read
     */
    List<Payload> ipPackets(Payload packet) {
        Payload rest = strip(packet);
        if (rest.layer() != Layer.A_MSDU) {
            return rest.layer() == Layer.IP ? List.of(rest) : List.of();
        }
        List<Payload> packets = new ArrayList<>();
        for (Payload subframe : WifiHeaders.subframes(rest)) {
            Payload inner = strip(subframe);
            if (inner.layer() == Layer.IP) {
                packets.add(inner);
            }
        }
        return packets;
    }

    private Payload strip(Payload packet) {
        Payload rest = packet;
        for (int count = 0; !isLast(rest.layer()); count++) {
            if (count == MAX_HEADERS) {
                throw new UnreadablePacketException("more than " + MAX_HEADERS + " headers come before IP");
            }
            Payload next = Layer.strip(rest);
            boolean isWifi = rest.layer() == Layer.WIFI || rest.layer() == Layer.PADDED_WIFI;
            rest = isWifi && next.layer() != Layer.OTHER && isRepeat(rest, next) ? next.after(0, Layer.OTHER) : next;
        }
        return rest;
    }

    private static boolean isLast(Layer layer) {
        return layer == Layer.IP || layer == Layer.A_MSDU || layer == Layer.OTHER;
    }

    private boolean isRepeat(Payload wifi, Payload body) {
        // The last 4 bytes may be the checksum, which changes with the retry flag.
        int hash = body.bytes().first(Math.max(0, body.bytes().size() - 4)).hashCode();
        Integer earlier = wifiPackets.put(WifiHeaders.identity(wifi.bytes()).compact(), hash);
        return earlier != null && earlier == hash && WifiHeaders.isRetry(wifi.bytes());
    }
}

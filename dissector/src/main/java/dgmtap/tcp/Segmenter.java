package dgmtap.tcp;

import static dgmtap.packet.TcpSegment.ACK;
import static dgmtap.packet.TcpSegment.FIN;
import static dgmtap.packet.TcpSegment.PSH;
import static dgmtap.packet.TcpSegment.RST;
import static dgmtap.packet.TcpSegment.SYN;
import static java.util.Objects.requireNonNull;

import dgmtap.bytes.Bytes;
import dgmtap.capture.Packet;
import dgmtap.packet.Datagram;
import dgmtap.packet.PacketEncoder;
import dgmtap.packet.TcpSegment;
import dgmtap.stream.Alteration;
import dgmtap.stream.Connection;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import dgmtap.stream.Route;
import dgmtap.stream.Side;
import dgmtap.stream.StreamListener;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The reverse of reassembly: turns stream events into the segments of a TCP without loss, so that they can be written
 * to a capture. It is not thread-safe.
 */
public final class Segmenter implements StreamListener {
    /** Half of the advertised window, so that Wireshark never reports a full window. */
    public static final int MAX_SEGMENT_BYTES = 32_768;

    private final Consumer<TcpSegment> output;
    private final Consumer<Datagram> datagrams;
    /** The next sequence number of each connection's initiator and acceptor. */
    private final Map<Long, int[]> sequences = new HashMap<>();

    private long packetCount;
    private @Nullable Alteration nextAlteration;

    /** Passes its output to two consumers. It numbers packets from 1, and ignores the packet numbers of the events. */
    public Segmenter(Consumer<TcpSegment> output, Consumer<Datagram> datagrams) {
        this.output = output;
        this.datagrams = datagrams;
    }

    /** Returns a segmenter that outputs whole Ethernet packets. Each is encoded only if its supplier is called. */
    public static Segmenter ofPackets(Consumer<Supplier<Packet>> packets) {
        return new Segmenter(
                segment -> packets.accept(() -> PacketEncoder.encode(segment)),
                datagram -> packets.accept(() -> PacketEncoder.encode(datagram)));
    }

    @Override
    public void opened(Connection connection, Moment moment) {
        // Initial sequence numbers lie far apart, so that a reused pair of ports is recognised as a new connection.
        int initial = (int) (connection.number() + 1) * 0x9E3779B1;
        sequences.put(connection.number(), new int[] {initial, ~initial});
        send(connection, Side.INITIATOR, SYN, Bytes.EMPTY, moment);
        send(connection, Side.ACCEPTOR, SYN | ACK, Bytes.EMPTY, moment);
        send(connection, Side.INITIATOR, ACK, Bytes.EMPTY, moment);
    }

    @Override
    public void bytes(Connection connection, Side sender, Bytes bytes, Moment moment) {
        for (int at = 0; at < bytes.size(); at += MAX_SEGMENT_BYTES) {
            send(connection, sender, PSH | ACK, bytes.from(at).first(MAX_SEGMENT_BYTES), moment);
            send(connection, sender.other(), ACK, Bytes.EMPTY, moment);
        }
    }

    @Override
    public void altered(Connection connection, Side sender, Alteration alteration, Moment moment) {
        nextAlteration = alteration;
        if (alteration.kind() == Alteration.Kind.SEQUEL) {
            send(connection, sender, ACK, Bytes.EMPTY, moment);
        }
    }

    @Override
    public void gap(Connection connection, Side sender, long byteCount, Moment moment) {
        advance(connection, sender, (int) byteCount);
        send(connection, sender.other(), ACK, Bytes.EMPTY, moment);
    }

    @Override
    public void closed(Connection connection, Side sender, boolean reset, Moment moment) {
        send(connection, sender, reset ? RST | ACK : FIN | ACK, Bytes.EMPTY, moment);
        if (!reset) {
            send(connection, sender.other(), ACK, Bytes.EMPTY, moment);
        }
    }

    @Override
    public void ended(Connection connection, Moment moment) {
        sequences.remove(connection.number());
    }

    @Override
    public void datagram(Endpoint source, Endpoint destination, Bytes bytes, Moment moment) {
        datagrams.accept(new Datagram(new Moment(moment.nanos(), ++packetCount), source, destination, bytes));
    }

    /** An alteration without a message becomes an empty datagram, since a comment needs a packet. */
    @Override
    public void alteredDatagram(Route route, Bytes bytes, Alteration alteration, Moment moment) {
        Moment numbered = new Moment(moment.nanos(), ++packetCount);
        datagrams.accept(new Datagram(numbered, route.source(), route.destination(), bytes, alteration));
    }

    /** Returns how many segments and datagrams have been output. */
    public long packetCount() {
        return packetCount;
    }

    private void send(Connection connection, Side sender, int flags, Bytes payload, Moment moment) {
        int sequence = advance(connection, sender, payload.size() + ((flags & (SYN | FIN)) != 0 ? 1 : 0));
        output.accept(new TcpSegment(
                new Moment(moment.nanos(), ++packetCount),
                0,
                connection.endpoint(sender),
                connection.endpoint(sender.other()),
                sequence,
                (flags & ACK) != 0 ? advance(connection, sender.other(), 0) : 0,
                flags,
                payload,
                0,
                nextAlteration));
        nextAlteration = null;
    }

    /** Adds {@code count} to a side's next sequence number, and returns the previous value. */
    private int advance(Connection connection, Side sender, int count) {
        int[] next = requireNonNull(sequences.get(connection.number()));
        int index = sender.pick(0, 1);
        next[index] += count;
        return next[index] - count;
    }
}

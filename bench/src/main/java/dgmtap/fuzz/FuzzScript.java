package dgmtap.fuzz;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Channel;
import dgmtap.field.FieldWriter;
import dgmtap.stream.Alteration;
import dgmtap.stream.Connection;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import dgmtap.stream.Side;
import dgmtap.stream.StreamListener;
import java.util.HashMap;
import java.util.Map;

/**
 * Records traffic as bytes that are still valid after any mutation, and plays such bytes back. Steps are separated by a
 * marker, so there is no length field for a mutation to break.
 *
 * <pre>
 * +----------+-----------------------+--------+-----------------------------+
 * | f5 a7 c3 | 2 * connection + side | kind   | data, up to the next marker |
 * | 3 bytes  | 1 byte                | 1 byte |                             |
 * +----------+-----------------------+--------+-----------------------------+
 * </pre>
 *
 * <p>The data of OPEN and DATAGRAM starts with the source and the destination, each an IPv4 address and a port.
 */
@SuppressWarnings("EnumOrdinal") // If the kinds change, a saved script means something else but is still valid.
final class FuzzScript implements StreamListener {
    private static final Bytes MARKER = Bytes.fromHex("f5a7c3");
    private static final int ROUTE_BYTES = 12;
    private static final long STEP_NANOS = 10_000_000;

    private final FieldWriter steps = new FieldWriter();

    private final Map<Bytes, Integer> repeats = new HashMap<>();

    private enum Kind {
        OPEN,
        BYTES,
        /** A DGMT frame, whose size is set to match. */
        FRAME,
        GAP,
        CLOSE,
        DATAGRAM,
        PAUSE
    }

    /** Returns the steps that have been recorded. */
    Bytes toBytes() {
        return steps.toBytes();
    }

    static void play(Bytes script, StreamListener network) {
        Map<Integer, Connection> connections = new HashMap<>();
        long nanos = 0;
        for (int start = 0, end; start < script.size(); start = end + MARKER.size()) {
            end = script.indexOf(MARKER, start);
            end = end < 0 ? script.size() : end;
            if (end - start >= 2) {
                Kind kind = Kind.values()[script.u8(start + 1) % Kind.values().length];
                Bytes rest = script.slice(start + 2, end);
                nanos += STEP_NANOS * (kind == Kind.PAUSE && !rest.isEmpty() ? 50L * rest.u8(0) : 1);
                play(script.u8(start), kind, rest, new Moment(nanos, 0), connections, network);
            }
        }
    }

    private static void play(
            int connectionAndSide,
            Kind kind,
            Bytes rest,
            Moment moment,
            Map<Integer, Connection> connections,
            StreamListener network) {
        Connection connection = connections.get(connectionAndSide / 2);
        Side side = Side.values()[connectionAndSide % 2];
        if (kind == Kind.DATAGRAM && rest.size() >= ROUTE_BYTES) {
            network.datagram(endpoint(rest), endpoint(rest.from(ROUTE_BYTES / 2)), rest.from(ROUTE_BYTES), moment);
        } else if (connection == null && kind == Kind.OPEN && rest.size() >= ROUTE_BYTES) {
            Connection opened =
                    new Connection(connectionAndSide / 2, endpoint(rest), endpoint(rest.from(ROUTE_BYTES / 2)), true);
            connections.put(connectionAndSide / 2, opened);
            network.opened(opened, moment);
        } else if (connection != null) {
            switch (kind) {
                case BYTES -> network.bytes(connection, side, rest, moment);
                case FRAME -> network.bytes(connection, side, resized(rest), moment);
                case GAP -> network.gap(connection, side, 1L + rest.size(), moment);
                case CLOSE -> network.closed(connection, side, !rest.isEmpty(), moment);
                case OPEN, DATAGRAM, PAUSE -> {}
            }
        }
    }

    private static Endpoint endpoint(Bytes bytes) {
        return new Endpoint(bytes.first(4), bytes.u16(4));
    }

    private static Bytes resized(Bytes frame) {
        Channel channel = Channel.of(frame);
        return channel == null || frame.size() < channel.headerByteCount() || frame.size() > Channel.MAX_FRAME_BYTES
                ? frame
                : channel.frame(frame.from(channel.headerByteCount()));
    }

    /**
     * Keeps all DGMT frames, but of other data only a few short samples of each kind. The fuzzer tries more mutations
     * of a shorter script, and more of them reach new code.
     */
    private boolean isWorthKeeping(Bytes bytes) {
        return Channel.of(bytes) != null
                || (bytes.size() < 2000 && repeats.merge(bytes.first(4).compact(), 1, Integer::sum) <= 3);
    }

    private FieldWriter step(long connection, Side side, Kind kind) {
        return steps.bytes(MARKER).u8((int) (2 * connection + side.ordinal())).u8(kind.ordinal());
    }

    private static FieldWriter route(FieldWriter step, Endpoint source, Endpoint destination) {
        return step.bytes(source.address())
                .u16(source.port())
                .bytes(destination.address())
                .u16(destination.port());
    }

    @Override
    public void opened(Connection connection, Moment moment) {
        route(step(connection.number(), Side.INITIATOR, Kind.OPEN), connection.initiator(), connection.acceptor());
    }

    @Override
    public void bytes(Connection connection, Side sender, Bytes bytes, Moment moment) {
        if (isWorthKeeping(bytes)) {
            step(connection.number(), sender, resized(bytes).equals(bytes) ? Kind.FRAME : Kind.BYTES)
                    .bytes(bytes);
        }
    }

    @Override
    public void altered(Connection connection, Side sender, Alteration alteration, Moment moment) {}

    @Override
    public void gap(Connection connection, Side sender, long byteCount, Moment moment) {
        step(connection.number(), sender, Kind.GAP);
    }

    @Override
    public void closed(Connection connection, Side sender, boolean reset, Moment moment) {
        step(connection.number(), sender, Kind.CLOSE);
    }

    @Override
    public void ended(Connection connection, Moment moment) {}

    @Override
    public void datagram(Endpoint source, Endpoint destination, Bytes bytes, Moment moment) {
        if (isWorthKeeping(bytes)) {
            route(step(0, Side.INITIATOR, Kind.DATAGRAM), source, destination).bytes(bytes);
        }
    }
}

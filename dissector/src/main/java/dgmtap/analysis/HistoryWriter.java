package dgmtap.analysis;

import dgmtap.bytes.Bytes;
import dgmtap.stream.Alteration;
import dgmtap.stream.Connection;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import dgmtap.stream.Route;
import dgmtap.stream.Side;
import dgmtap.stream.StreamListener;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** Passes stream events on, and adds each to a history. Payloads are copied out of the buffers that they lie in. */
record HistoryWriter(StreamListener next, SourceHistory history) implements StreamListener {
    @Override
    public void opened(Connection connection, Moment moment) {
        next.opened(connection, moment);
        history.add(Bytes.EMPTY, replay -> replay.open(connection, moment));
    }

    @Override
    public void bytes(Connection connection, Side sender, Bytes bytes, Moment moment) {
        Bytes copy = bytes.compact();
        add(connection, copy, moment, (to, known) -> to.bytes(known, sender, copy, moment));
    }

    @Override
    public void altered(Connection connection, Side sender, Alteration alteration, Moment moment) {
        add(connection, Bytes.EMPTY, moment, (to, known) -> to.altered(known, sender, alteration, moment));
    }

    @Override
    public void gap(Connection connection, Side sender, long byteCount, Moment moment) {
        add(connection, Bytes.EMPTY, moment, (to, known) -> to.gap(known, sender, byteCount, moment));
    }

    @Override
    public void closed(Connection connection, Side sender, boolean reset, Moment moment) {
        add(connection, Bytes.EMPTY, moment, (to, known) -> to.closed(known, sender, reset, moment));
    }

    @Override
    public void ended(Connection connection, Moment moment) {
        next.ended(connection, moment);
        history.add(Bytes.EMPTY, replay -> replay.end(connection, moment));
    }

    @Override
    public void datagram(Endpoint source, Endpoint destination, Bytes bytes, Moment moment) {
        Bytes copy = bytes.compact();
        add(copy, to -> to.datagram(source, destination, copy, moment));
    }

    @Override
    public void alteredDatagram(Route route, Bytes bytes, Alteration alteration, Moment moment) {
        Bytes copy = bytes.compact();
        add(copy, to -> to.alteredDatagram(route, copy, alteration, moment));
    }

    @Override
    public void datagramGap(Route route, long byteCount, Moment moment) {
        add(Bytes.EMPTY, to -> to.datagramGap(route, byteCount, moment));
    }

    private void add(Bytes payload, Consumer<StreamListener> event) {
        event.accept(next);
        history.add(payload, replay -> event.accept(replay.analysis.streams()));
    }

    private void add(
            Connection connection, Bytes payload, Moment moment, BiConsumer<StreamListener, Connection> event) {
        event.accept(next, connection);
        history.add(payload, replay -> event.accept(replay.analysis.streams(), replay.known(connection, moment)));
    }
}

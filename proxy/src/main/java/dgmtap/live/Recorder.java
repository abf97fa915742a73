package dgmtap.live;

import dgmtap.bytes.Bytes;
import dgmtap.stream.Alteration;
import dgmtap.stream.Connection;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import dgmtap.stream.Route;
import dgmtap.stream.Side;
import dgmtap.stream.StreamListener;
import dgmtap.tcp.Segmenter;
import java.util.function.BiConsumer;

/** Records stream events as packets, and passes them on with the numbers that those packets have in the file. */
final class Recorder implements StreamListener {
    private final Segmenter segmenter;
    private final StreamListener next;

    Recorder(Recording recording, StreamListener next) {
        this.segmenter = Segmenter.ofPackets(recording::write);
        this.next = next;
    }

    long packetCount() {
        return segmenter.packetCount();
    }

    @Override
    public void opened(Connection connection, Moment moment) {
        recordAndForward(moment, (listener, numbered) -> listener.opened(connection, numbered));
    }

    @Override
    public void bytes(Connection connection, Side sender, Bytes bytes, Moment moment) {
        for (int offset = 0; offset < bytes.size(); offset += Segmenter.MAX_SEGMENT_BYTES) {
            Bytes part = bytes.from(offset).first(Segmenter.MAX_SEGMENT_BYTES);
            recordAndForward(moment, (listener, numbered) -> listener.bytes(connection, sender, part, numbered));
        }
    }

    @Override
    public void altered(Connection connection, Side sender, Alteration alteration, Moment moment) {
        recordAndForward(moment, (listener, numbered) -> listener.altered(connection, sender, alteration, numbered));
    }

    @Override
    public void gap(Connection connection, Side sender, long byteCount, Moment moment) {
        recordAndForward(moment, (listener, numbered) -> listener.gap(connection, sender, byteCount, numbered));
    }

    @Override
    public void closed(Connection connection, Side sender, boolean reset, Moment moment) {
        recordAndForward(moment, (listener, numbered) -> listener.closed(connection, sender, reset, numbered));
    }

    @Override
    public void ended(Connection connection, Moment moment) {
        segmenter.ended(connection, moment);
        next.ended(connection, new Moment(moment.nanos(), packetCount()));
    }

    @Override
    public void datagram(Endpoint source, Endpoint destination, Bytes bytes, Moment moment) {
        recordAndForward(moment, (listener, numbered) -> listener.datagram(source, destination, bytes, numbered));
    }

    @Override
    public void alteredDatagram(Route route, Bytes bytes, Alteration alteration, Moment moment) {
        recordAndForward(moment, (listener, numbered) -> listener.alteredDatagram(route, bytes, alteration, numbered));
    }

    private void recordAndForward(Moment moment, BiConsumer<StreamListener, Moment> event) {
        Moment numbered = new Moment(moment.nanos(), packetCount() + 1);
        event.accept(segmenter, numbered);
        event.accept(next, numbered);
    }
}

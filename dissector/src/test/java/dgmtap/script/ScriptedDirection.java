package dgmtap.scene;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.DgmtMessage;
import dgmtap.stream.Alteration;
import dgmtap.stream.Connection;
import dgmtap.stream.Side;

/** One direction of a scripted connection. */
public record Wire(Scene scene, Connection connection, Side side, Channel channel) {
    public Wire back() {
        return new Wire(scene, connection, side.other(), channel);
    }

    public Bytes frame(DgmtMessage message) {
        return Codec.encode(message, channel, scene.revision);
    }

    public void send(DgmtMessage message) {
        send(frame(message));
    }

    public void send(Bytes bytes) {
        scene.network.bytes(connection, side, bytes, scene.tick());
    }

    public void sendPayload(Bytes payload) {
        send(channel.frame(payload));
    }

    public Bytes payload(DgmtMessage message) {
        return frame(message).from(channel.headerByteCount());
    }

    /** The bytes arrive, but the capture misses them. */
    public void lose(Bytes bytes) {
        scene.network.gap(connection, side, bytes.size(), scene.tick());
    }

    public void alter(Alteration alteration) {
        scene.network.altered(connection, side, alteration, scene.tick());
    }

    public void close() {
        scene.network.closed(connection, side, false, scene.tick());
    }

    public void reset() {
        scene.network.closed(connection, side, true, scene.tick());
    }

    public void hangUp() {
        close();
        back().close();
    }
}

package dgmtap.script;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.DgmtMessage;
import dgmtap.stream.Alteration;
import dgmtap.stream.Connection;
import dgmtap.stream.Side;

/** One direction of a scripted connection. */
public record ScriptedDirection(ScriptedSession session, Connection connection, Side side, Channel channel) {
    public ScriptedDirection back() {
        return new ScriptedDirection(session, connection, side.other(), channel);
    }

    public Bytes frame(DgmtMessage message) {
        return Codec.encode(message, channel, session.revision);
    }

    public void send(DgmtMessage message) {
        send(frame(message));
    }

    public void send(Bytes bytes) {
        session.network.bytes(connection, side, bytes, session.tick());
    }

    public void sendPayload(Bytes payload) {
        send(channel.frame(payload));
    }

    public Bytes payload(DgmtMessage message) {
        return frame(message).from(channel.headerByteCount());
    }

    /** The bytes arrive, but the capture misses them. */
    public void lose(Bytes bytes) {
        session.network.gap(connection, side, bytes.size(), session.tick());
    }

    public void alter(Alteration alteration) {
        session.network.altered(connection, side, alteration, session.tick());
    }

    public void close() {
        session.network.closed(connection, side, false, session.tick());
    }

    public void reset() {
        session.network.closed(connection, side, true, session.tick());
    }

    public void hangUp() {
        close();
        back().close();
    }
}

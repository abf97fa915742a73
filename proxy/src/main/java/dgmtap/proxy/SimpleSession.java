package dgmtap.proxy;

import static java.util.Objects.requireNonNull;

import dgmtap.bytes.Bytes;
import dgmtap.field.Field;
import dgmtap.field.FieldEdit;
import dgmtap.field.Value;
import dgmtap.finding.Finding;
import dgmtap.live.WallClock;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Framing;
import dgmtap.protocol.GameResult;
import dgmtap.protocol.Insight;
import dgmtap.protocol.Inspector;
import dgmtap.protocol.Message;
import dgmtap.protocol.Report;
import dgmtap.simple.SimpleProtocol;
import dgmtap.stream.Side;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A connection of any other protocol than DGMT. The protocol's own checks say who is who, and where UDP will flow. */
final class SimpleSession implements Interpreter, Report {
    private final Bridge bridge;
    private final SimpleProtocol protocol;
    private final Inspector inspector;
    private @Nullable Message latest;
    private @Nullable DatagramRelay relay;

    SimpleSession(Bridge bridge, SimpleProtocol protocol) {
        this.bridge = bridge;
        this.protocol = protocol;
        this.inspector = protocol.newInspector();
    }

    @Override
    public Framing framing() {
        return protocol.framing();
    }

    @Override
    public boolean readsFrames() {
        return true;
    }

    @Override
    public boolean mayRewrite(Side sender, Bytes start) {
        return sender == Side.ACCEPTOR && bridge.proxy.settings.relaysPeers();
    }

    @Override
    public Rewrite rewrite(Side sender, Bytes frame) {
        inspector
                .inspect(new FrameEvent(FrameEvent.Kind.FRAME, bridge.connection(), sender, WallClock.now(), frame, 0))
                .conclude(this);
        Message message = requireNonNull(latest);
        List<Insight.DatagramPort> ports = message.insights(Insight.DatagramPort.class);
        if (ports.isEmpty() || !mayRewrite(sender, frame)) {
            return Rewrite.unchanged(frame);
        }
        List<Field> fields = message.content().fields();
        String field = ports.get(0).field();
        int port =
                (int) ((Value.Numeric) Field.find(fields, field).orElseThrow().value()).number();
        try {
            if (relay == null || relay.namedPort != port) {
                close();
                relay = new DatagramRelay(bridge, port);
            }
            return new Rewrite(FieldEdit.apply(frame, fields, field, Integer.toString(relay.toldPort)), frame, null);
        } catch (IOException | IllegalArgumentException e) {
            bridge.proxy.log.accept(
                    "cannot relay UDP port " + port + " for " + bridge.callerAddress + ": " + e.getMessage());
            return Rewrite.unchanged(frame);
        }
    }

    @Override
    public Message describe(FrameEvent frame) {
        return requireNonNull(latest).withFrame(frame, protocol);
    }

    @Override
    public void close() {
        if (relay != null) {
            relay.close();
            relay = null;
        }
    }

    @Override
    public void message(Message message) {
        latest = message;
    }

    @Override
    public void finding(Finding finding) {
        // The analysis finds it too.
    }

    @Override
    public void game(GameResult game) {
        // So it does these.
    }

    @Override
    public boolean wantsInsights() {
        return true;
    }
}

package dgmtap.proxy.rewrite;

import static java.util.Objects.requireNonNull;

import dgmtap.bytes.Bytes;
import dgmtap.field.Field;
import dgmtap.field.FieldEdit;
import dgmtap.field.Value;
import dgmtap.finding.Finding;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.GameResult;
import dgmtap.protocol.Insight;
import dgmtap.protocol.Inspector;
import dgmtap.protocol.Message;
import dgmtap.protocol.Protocol;
import dgmtap.protocol.Report;
import dgmtap.stream.Moment;
import dgmtap.stream.Side;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Puts a relay in place of the UDP port that a server names. The protocol's own checks say which field that is. */
public final class DatagramPortRewriter implements Rewriter, Report {
    private final RewriterContext context;
    private final Protocol protocol;
    private final boolean opensRelays;
    private final Inspector inspector;
    private @Nullable Message latest;
    private @Nullable Relay relay;

    public DatagramPortRewriter(RewriterContext context, Protocol protocol, boolean opensRelays) {
        this.context = context;
        this.protocol = protocol;
        this.opensRelays = opensRelays;
        this.inspector = protocol.newInspector();
    }

    @Override
    public boolean readsFrames() {
        return true;
    }

    @Override
    public boolean mayRewrite(Side sender, Bytes start) {
        return sender == Side.ACCEPTOR && opensRelays;
    }

    @Override
    public Rewrite rewrite(Side sender, Bytes frame, int forwardedByteCount) {
        inspector
                .inspect(
                        new FrameEvent(FrameEvent.Kind.FRAME, context.connection(), sender, new Moment(0, 0), frame, 0))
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
            if (relay == null || relay.target().port() != port) {
                close();
                relay = context.openDatagramRelay(port);
            }
            String toldPort = Integer.toString(relay.endpoint().port());
            return new Rewrite(FieldEdit.apply(frame, fields, field, toldPort), frame, null);
        } catch (IOException | IllegalArgumentException e) {
            context.warnOnce("cannot relay UDP port " + port + " for "
                    + context.connection().initiator() + ": " + e.getMessage());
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
        // The analysis finds it too.
    }

    @Override
    public boolean wantsInsights() {
        return true;
    }
}

package dgmtap.proxy.rewrite;

import dgmtap.bytes.Bytes;
import dgmtap.field.Field;
import dgmtap.field.FieldEdit;
import dgmtap.protocol.Content;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Message;
import dgmtap.status.ConnectionStatus;
import dgmtap.stream.Moment;
import dgmtap.stream.Side;
import java.io.IOException;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Puts a relay in place of the UDP port that a server names. It decodes frames but runs no checks: it asks the analysis
 * what the checks have found out.
 */
final class GenericRewriter implements Rewriter {
    private static final int MAX_TYPES = 100;

    private final GenericRewriterFactory shared;
    private final RewriterContext context;
    private final Set<String> seenTypes = new HashSet<>();
    private String clientName;
    private @Nullable Relay relay;
    private boolean isClosed;

    GenericRewriter(GenericRewriterFactory shared, RewriterContext context) {
        this.shared = shared;
        this.context = context;
        this.clientName = context.connection().initiator().toString();
    }

    @Override
    public boolean readsFrames() {
        return shared.opensRelays;
    }

    @Override
    public boolean mayRewrite(Side sender, Bytes start) {
        return sender == Side.ACCEPTOR && shared.opensRelays;
    }

    @Override
    public Rewrite rewrite(Side sender, Bytes frame, int forwardedByteCount) {
        return Rewrite.unchanged(frame);
    }

    @Override
    public void afterRecording(Side sender, Bytes frame, Consumer<Bytes> forward) {
        Content content =
                decode(new FrameEvent(FrameEvent.Kind.FRAME, context.connection(), sender, new Moment(0, 0), frame, 0));
        boolean mayNamePort = mayRewrite(sender, frame) && shared.mayNamePort(content);
        if (mayNamePort || context.filtersUseNames()) {
            context.queryStatus(status -> {
                status.ifPresent(this::learnName);
                forward.accept(mayNamePort ? relayPort(frame, content, status) : frame);
            });
            return;
        }
        // A breakpoint that is set later needs the name too. A login is nearly always the first message of its type.
        if (seenTypes.size() < MAX_TYPES && seenTypes.add(content.type())) {
            context.queryStatus(status -> status.ifPresent(this::learnName));
        }
        forward.accept(frame);
    }

    private void learnName(ConnectionStatus status) {
        clientName = status.clientName();
    }

    /** Returns the frame with a relay's port in place of the one that it names, if it names one. */
    private Bytes relayPort(Bytes frame, Content content, Optional<ConnectionStatus> status) {
        if (status.isEmpty() || isClosed) {
            return frame;
        }
        String field = status.get().datagramPortField();
        shared.learn(content.type(), field != null);
        if (field == null) {
            return frame;
        }
        int port = Field.find(content.fields(), field)
                .map(GenericRewriterFactory::port)
                .orElse(0);
        try {
            return port == 0
                    ? frame
                    : FieldEdit.apply(frame, content.fields(), field, Integer.toString(portToTell(port)));
        } catch (IOException | IllegalArgumentException e) {
            context.warnOnce("cannot relay UDP port " + port + " for "
                    + context.connection().initiator() + ": " + e.getMessage());
            return frame;
        }
    }

    private int portToTell(int namedPort) throws IOException {
        if (relay == null || relay.target().port() != namedPort) {
            closeRelay();
            relay = context.openDatagramRelay(namedPort, this::describe);
        }
        return relay.endpoint().port();
    }

    @Override
    public Message describe(FrameEvent frame) {
        return UnjudgedMessages.decode(shared.protocol, frame, clientName);
    }

    private Content decode(FrameEvent frame) {
        return shared.protocol.describe(shared.protocol.names().get(0), frame.phase(), frame);
    }

    @Override
    public void close() {
        isClosed = true;
        closeRelay();
    }

    private void closeRelay() {
        if (relay != null) {
            relay.close();
            relay = null;
        }
    }
}

package dgmtap.dgmt.state.connection;

import dgmtap.dgmt.event.ObservedMessage;
import dgmtap.dgmt.wire.MessageType;
import dgmtap.dgmt.wire.ServerMessage;
import dgmtap.finding.Place;
import dgmtap.protocol.FrameEvent;
import dgmtap.reply.PendingRequests;
import dgmtap.stream.Moment;
import dgmtap.stream.Side;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The replies and notices that are expected on one server link. An excused one may still come, but never times out.
 *
 * <p>The specification sets no time limits, so a slow message is lawful. One is missing only if it is late and then
 * the link ends, the client leaves its lobby, or a minute has passed.
 */
public final class ExpectedMessages {
    private static final Duration REPLY_TIMEOUT = Duration.ofSeconds(10);
    private static final Duration LOADING_TIMEOUT = Duration.ofSeconds(60);
    private static final Duration MAX_WAIT = Duration.ofSeconds(60);
    private static final int MAX_PENDING = 1024;
    private static final int MAX_REQUEST_BYTES = 1 << 20;
    private static final int NO_PEER = -1;

    private final PendingRequests<MessageType, Expectation> pending =
            new PendingRequests<>(MAX_PENDING, MAX_REQUEST_BYTES, Expectation::requestByteCount);
    /** Late messages that can no longer come, since the client has left its lobby or its game. */
    private final List<Expectation> skipped = new ArrayList<>(0);

    private boolean closed;

    /**
     * One expected message.
     *
     * @param cause the message that made it necessary
     * @param description completes "without sending ..."
     * @param isRequested whether this client asked for it; if not, the server may close without sending it
     * @param peerId the member that a notice is about
     */
    public record Expectation(
            MessageType type,
            Place cause,
            String description,
            boolean isRequested,
            int peerId,
            @Nullable Request request,
            int requestByteCount) {
        public Duration timeout() {
            return isFromClient() || type == MessageType.BEGIN_GAME ? LOADING_TIMEOUT : REPLY_TIMEOUT;
        }

        boolean isLateAt(Moment moment) {
            return moment.isLaterThan(cause.moment(), timeout());
        }

        public boolean isFromClient() {
            return type == MessageType.LOADED_GAME;
        }

        /** Whether this event is the server closing the link while the client waits for this reply. */
        public boolean isCutOffBy(FrameEvent event, Side serverSide) {
            return isClose(event) && event.sender() == serverSide && !isFromClient() && isRequested;
        }
    }

    /** Expects the direct reply to a request. */
    public void expectReply(MessageType type, Request request, ObservedMessage observed, boolean isExcused) {
        String description = type + " in answer to " + observed.title();
        add(
                new Expectation(
                        type,
                        observed.place(),
                        description,
                        true,
                        NO_PEER,
                        request,
                        observed.outer().frame().size()),
                isExcused);
    }

    /** Expects a message that this client did not ask for. */
    public void expectUnrequested(MessageType type, Place cause, String description, boolean isExcused) {
        add(new Expectation(type, cause, description, false, NO_PEER, null, 0), isExcused);
    }

    /** Expects an UPDATE_CLIENT_STATUS about one member. */
    public void expectNotice(int peerId, Place cause, String description, boolean isRequested) {
        MessageType type = MessageType.UPDATE_CLIENT_STATUS;
        add(new Expectation(type, cause, type + " " + description, isRequested, peerId, null, 0), false);
    }

    private void add(Expectation expectation, boolean isExcused) {
        if (isExcused || closed) {
            pending.addExcused(expectation.type, expectation);
        } else {
            pending.add(expectation.type, expectation, expectation.cause.moment(), MAX_WAIT);
        }
    }

    /** Whether a message of this type may be expected. After an overflow, any may. */
    public boolean awaits(MessageType type) {
        return pending.hasOverflowed() || pending.contains(type);
    }

    /** Whether the direct reply to some request is expected. */
    public boolean awaitsAnyReply() {
        return Stream.of(MessageType.values()).anyMatch(type -> Request.isReply(type) && awaits(type));
    }

    /** Pairs a reply with the oldest request of its type, and returns that request, or null if none is known. */
    public @Nullable Request pair(ServerMessage reply) {
        Expectation oldest = Request.isReply(reply.type()) ? pending.removeOldest(reply.type()) : null;
        Request request = oldest == null || pending.hasOverflowed() ? null : oldest.request;
        if (request != null) {
            request.reply = reply;
        }
        return request;
    }

    public void removeOldest(MessageType type) {
        pending.removeOldest(type);
    }

    public void removeAll(MessageType... types) {
        pending.removeIf(each -> List.of(types).contains(each.type));
    }

    /** Stops expecting messages of a type, since they are of no more use. Those that are late count as missing. */
    public void giveUp(MessageType type, Moment moment) {
        skipped.addAll(pending.expire(moment, each -> each.type == type && each.isLateAt(moment)));
        removeAll(type);
    }

    /** Stops expecting notices about this member. */
    public void removeNotices(int peerId) {
        pending.removeIf(each -> each.peerId == peerId);
    }

    /** Keeps only the direct replies, for a client that has left its lobby. */
    public void removeLobbyMessages(Moment moment) {
        skipped.addAll(pending.expire(moment, each -> each.request == null && each.isLateAt(moment)));
        pending.removeIf(each -> each.request == null);
    }

    /** Forgets all. After lost bytes, replies cannot be paired with their requests. */
    public void clear() {
        pending.clear();
        skipped.clear();
    }

    /** Lets the expected messages of this type stay away without blame. */
    public void excuse(MessageType type) {
        pending.excuse(type);
    }

    public void excuseAll() {
        pending.excuseAll();
    }

    /** Takes each event of the link, and returns the messages that it shows to be overdue, each only once. */
    public List<Expectation> expire(FrameEvent event, Side serverSide) {
        boolean ends = isClose(event) || event.kind() == FrameEvent.Kind.ENDED;
        List<Expectation> overdue = pending.expire(
                event.moment(), each -> each.isCutOffBy(event, serverSide) || (ends && each.isLateAt(event.moment())));
        if (!skipped.isEmpty()) {
            overdue = Stream.concat(skipped.stream(), overdue.stream()).toList();
            skipped.clear();
        }
        if (isClose(event)) {
            closed = true;
            excuseAll();
        }
        return overdue;
    }

    public static boolean isClose(FrameEvent event) {
        return event.kind() == FrameEvent.Kind.CLOSED || event.kind() == FrameEvent.Kind.RESET;
    }
}

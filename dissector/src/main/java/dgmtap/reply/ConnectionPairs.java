package dgmtap.reply;

import dgmtap.bytes.Bytes;
import dgmtap.field.Value;
import dgmtap.finding.CommonRules;
import dgmtap.finding.Finding;
import dgmtap.finding.Place;
import dgmtap.finding.Rule;
import dgmtap.finding.Severity;
import dgmtap.framing.PhasedFraming;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Insight;
import dgmtap.stream.Connection;
import dgmtap.stream.Moment;
import dgmtap.stream.Side;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Pairs the replies of one connection or UDP flow with their requests, and reports {@code no-reply}.
 *
 * <p>A reply belongs to the other side's oldest request of its kind and key. Without a key, only the order pairs them,
 * so that stops once a message has been missed. With a key it goes on, but nobody is blamed for a missing reply while
 * that reply could be among the bytes that were not read.
 */
public final class ConnectionPairs {
    private static final int MAX_PENDING_REQUESTS = 256;
    private static final int MAX_KEY_SIZE = 32;
    private static final Duration MIN_TIME_TO_REPLY = Duration.ofSeconds(5);
    private static final Rule OPTIONAL_REPLY = new Rule(CommonRules.NO_REPLY.code(), Severity.NOTE, "", "", "");

    private final PendingRequests<Kind, Request> pending = new PendingRequests<>(MAX_PENDING_REQUESTS);
    private final Function<Side, String> names;
    private final Pairs all;
    /** The senders whose next frame boundary is being searched for, so that their replies may pass unseen. */
    private final Set<Side> unreadSenders = EnumSet.noneOf(Side.class);

    private final boolean isFlow;
    /** Whether requests go to a broadcast or multicast address, so that each may get any number of replies. */
    private final boolean isToGroup;

    private boolean isOrderKnown;
    private boolean isClosed;
    private boolean hasForgotten;

    private record Kind(Side sender, Object pair, @Nullable Object key) {}

    /** It does not keep the frame, which may be large. */
    private record Request(Kind kind, Place place, long index, String type, Duration timeout, boolean isOptional) {}

    ConnectionPairs(Connection connection, Function<Side, String> names, Pairs all) {
        this.names = names;
        this.all = all;
        this.isFlow = connection.number() < 0;
        this.isToGroup = isFlow && connection.acceptor().isGroup();
        this.isOrderKnown = isFlow || connection.openingSeen();
        unreadSenders.addAll(isOrderKnown ? List.of() : List.of(Side.values()));
    }

    /** Must be given every event of the connection, before any other call for it. Returns the missing replies. */
    public List<Finding> observe(FrameEvent event) {
        if (isFlow) {
            List<Finding> missing = expire(event.moment());
            if (event.kind() == FrameEvent.Kind.ENDED) {
                all.waitingFlows.remove(this);
                loseRequests();
            } else if (event.kind() == FrameEvent.Kind.GAP) {
                excuseAll();
            }
            return missing;
        }
        if (event.phase().equals(PhasedFraming.OPAQUE)) {
            loseTrack();
        }
        switch (event.kind()) {
            case GAP, JUNK -> {
                unreadSenders.add(event.sender());
                loseTrack();
            }
            case UNFINISHED, CUT_OFF, ENDED -> loseTrack();
            case FRAME, CLOSED, RESET, ALTERED -> {
                // A datagram proves nothing about TCP, which may be stalled on a segment that the capture lacks.
                return event.isDatagram() ? List.of() : observeStream(event);
            }
        }
        return List.of();
    }

    private List<Finding> observeStream(FrameEvent event) {
        List<Finding> missing = List.of();
        if (!isClosed && !pending.isEmpty()) {
            List<Request> expired = pending.expire(event.moment(), each -> closesWithoutReply(event, each));
            if (!expired.isEmpty()) {
                missing = expired.stream()
                        .map(request -> noReply(request, closesWithoutReply(event, request)))
                        .toList();
            }
        }
        if (event.kind() == FrameEvent.Kind.FRAME) {
            unreadSenders.remove(event.sender());
        } else {
            isClosed = true;
        }
        return missing;
    }

    /** For a UDP flow: returns the requests whose time is up. */
    List<Finding> expire(Moment now) {
        List<Request> expired = pending.expire(now);
        if (!pending.canExpire()) {
            all.waitingFlows.remove(this);
        }
        return expired.isEmpty()
                ? List.of()
                : expired.stream().map(request -> noReply(request, false)).toList();
    }

    /**
     * Takes a request. Over UDP, one with the key of a request that still waits is a retransmission of that one.
     *
     * @param type its message type, for the finding
     * @param pair what it shares with its reply apart from the key, compared by {@code equals}
     * @param key the value that its reply repeats, compared by {@code equals}; null if replies come in order
     * @param within how long the reply may take; null if it need not come
     */
    public void request(FrameEvent frame, String type, Object pair, @Nullable Object key, @Nullable Duration within) {
        request(frame, type, pair, key, within, false);
    }

    /** Takes a request as the other method does. If its reply {@code isOptional}, a missing one is only a note. */
    public void request(
            FrameEvent frame,
            String type,
            Object pair,
            @Nullable Object key,
            @Nullable Duration within,
            boolean isOptional) {
        Kind kind = new Kind(frame.sender(), pair, shorten(key));
        if (isFlow) {
            if (key != null && pending.isAwaited(kind)) {
                return;
            }
            // Datagrams get lost, so a request that is no longer awaited must not take the reply to this one.
            pending.removeExcused(kind);
        } else if (key == null && pending.isFull()) {
            forgetRequests();
        }
        if (key == null && !isOrderKnown) {
            return;
        } else if (pending.isFull() && !isFlow) {
            // The oldest request is about to be dropped, and it may be one without a key.
            isOrderKnown = false;
            pending.removeIf(request -> request.kind.key == null);
        }
        Request request = new Request(
                kind, frame.place(), frame.number(), type, within == null ? Duration.ZERO : within, isOptional);
        if (within == null || isToGroup || unreadSenders.contains(frame.sender().other())) {
            pending.addExcused(kind, request);
        } else {
            pending.add(kind, request, frame.moment(), within);
            if (isFlow) {
                all.waitingFlows.add(this);
            }
        }
        all.setPendingCount(this, pending.size());
    }

    /**
     * Takes a reply, and returns the insights that link it to its request. They are empty if none is pending.
     *
     * @param field the path of the field that links the two messages on the screen
     */
    public List<Insight> reply(FrameEvent frame, Object pair, @Nullable Object key, String field) {
        Kind kind = new Kind(frame.sender().other(), pair, shorten(key));
        Request request = pending.removeOldest(kind);
        if (request == null) {
            return List.of();
        } else if (isToGroup) {
            pending.addExcused(kind, request);
        }
        all.setPendingCount(this, pending.size());
        return List.of(
                new Insight.Reference("request", field, request.index, field),
                new Insight.Reply(
                        request.index, request.place.moment(), frame.moment().since(request.place.moment())));
    }

    /** Returns a short key in place of a long one, and none that keeps its frame in memory. */
    private static @Nullable Object shorten(@Nullable Object key) {
        if (key instanceof Value.Blob blob) {
            return shorten(blob.bytes());
        } else if (key instanceof Value.Text text) {
            return shorten(text.text());
        } else if (key instanceof Value.Numeric numeric) {
            return numeric.number();
        } else if (key instanceof Bytes bytes) {
            return bytes.size() > MAX_KEY_SIZE ? bytes.digest("SHA-256") : bytes.compact();
        }
        return key instanceof String text && text.length() > MAX_KEY_SIZE ? shorten(Bytes.utf8(text)) : key;
    }

    /** A message was missed or did not decode. It may have been any request, or the reply to any that is pending. */
    public void loseTrack() {
        pending.excuseAll();
        if (!isFlow) {
            loseRequests();
        }
    }

    private void loseRequests() {
        isOrderKnown = isFlow;
        pending.clear();
        all.setPendingCount(this, 0);
    }

    /** Drops the pending requests to free memory. */
    void forgetRequests() {
        hasForgotten = true;
        loseRequests();
    }

    /** Whether a request was dropped to free memory, so that a reply may rightly find none pending. */
    public boolean hasForgotten() {
        return hasForgotten || pending.hasOverflowed();
    }

    /** Nobody is to be blamed if the pending requests get no reply, as after a faulty message. */
    public void excuseAll() {
        pending.excuseAll();
    }

    /** Whether this event is the server's close, and the request should have had its reply before it. */
    private static boolean closesWithoutReply(FrameEvent event, Request request) {
        return event.kind() != FrameEvent.Kind.FRAME
                && event.sender() == Side.ACCEPTOR
                && (request.kind.sender == Side.INITIATOR
                        || event.moment().isLaterThan(request.place.moment(), minTimeToReply(request)));
    }

    /** If the server closes sooner than this after its own request, the client is not blamed for the missing reply. */
    private static Duration minTimeToReply(Request request) {
        return Collections.max(List.of(MIN_TIME_TO_REPLY, request.timeout.dividedBy(3)));
    }

    private Finding noReply(Request request, boolean serverClosed) {
        String culprit = names.apply(request.kind.sender.other());
        String seconds = BigDecimal.valueOf(request.timeout.toMillis(), 3)
                .stripTrailingZeros()
                .toPlainString();
        String when = serverClosed ? " before the server closed the connection" : " within " + seconds + " s";
        Rule rule = request.isOptional ? OPTIONAL_REPLY : CommonRules.NO_REPLY;
        return Finding.of(
                        rule,
                        request.place,
                        request.isOptional ? null : culprit,
                        culprit + " did not answer " + request.type + when)
                .inSection("")
                .about(request.type);
    }
}

package dgmtap.dgmt.check;

import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.MessageType;
import dgmtap.finding.CommonRules;
import dgmtap.finding.Finding;
import dgmtap.finding.Place;
import dgmtap.protocol.FrameEvent;
import dgmtap.stream.Side;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The answers and notices that are owed on one connection to a server. */
final class DueReplies {
    private static final Duration SERVER_PATIENCE = Duration.ofSeconds(10);
    private static final Duration LOADING_PATIENCE = Duration.ofSeconds(60);
    private static final int MAX_DUE = 1024;
    private static final int MAX_REQUEST_BYTES = 1 << 20;

    private final Deque<Due> dues = new ArrayDeque<>();
    private boolean closed;
    private boolean overflowed;

    /** One message that is awaited. */
    static final class Due {
        private final MessageType type;
        private final Place cause;
        private final String description;
        private @Nullable Request request;
        private int requestByteCount;
        private int peerId = -1;
        private boolean owed = true;
        private boolean wasAskedFor = true;

        /** The description completes "without sending ...". */
        private Due(MessageType type, Place cause, String description) {
            this.type = type;
            this.cause = cause;
            this.description = description;
        }

        static Due replyTo(Request request, MessageType type, Exhibit exhibit) {
            Due due = new Due(type, exhibit.place(), type + " in answer to " + exhibit.title());
            due.request = request;
            due.requestByteCount = exhibit.outer().frame().size();
            return due;
        }

        /** One that the client did not ask for, and so is not owed by a server that closes. */
        static Due unasked(MessageType type, Place cause, String description) {
            Due due = new Due(type, cause, description);
            due.wasAskedFor = false;
            return due;
        }

        static Due notice(int peerId, Place cause, String description, boolean wasAskedFor) {
            Due due = new Due(MessageType.UPDATE_CLIENT_STATUS, cause, "UPDATE_CLIENT_STATUS " + description);
            due.peerId = peerId;
            due.wasAskedFor = wasAskedFor;
            return due;
        }

        /** It may come, but nobody is blamed if it does not. */
        Due excused(boolean excused) {
            owed &= !excused;
            return this;
        }
    }

    void add(Due due) {
        while (dues.size() == MAX_DUE
                || (due.request != null
                        && dues.stream().mapToInt(each -> each.requestByteCount).sum() > MAX_REQUEST_BYTES)) {
            dues.removeFirst();
            overflowed = true;
        }
        dues.add(due.excused(closed));
    }

    boolean awaits(MessageType type) {
        return overflowed || dues.stream().anyMatch(due -> due.type == type);
    }

    /** Strikes off the oldest of this type, and returns its request. */
    @Nullable
    Request settle(MessageType type) {
        for (Iterator<Due> each = dues.iterator(); each.hasNext(); ) {
            Due due = each.next();
            if (due.type == type) {
                each.remove();
                return overflowed ? null : due.request;
            }
        }
        return null;
    }

    void settleAll(MessageType... types) {
        dues.removeIf(due -> List.of(types).contains(due.type));
    }

    void excuse(MessageType type) {
        dues.forEach(due -> due.excused(due.type == type));
    }

    void settleNotice(int peerId) {
        dues.removeIf(due -> due.peerId == peerId);
    }

    void forgetNotices() {
        dues.removeIf(due -> due.request == null);
    }

    /** After lost bytes, answers can no longer be paired with what is awaited. */
    void forgetAll() {
        dues.clear();
    }

    /** A server may hang up on a client that broke the protocol. */
    void excuseAll() {
        dues.forEach(due -> due.owed = false);
    }

    /** Reports what is overdue at this event. */
    void check(Hearing hearing, Client client, Side serverSide) {
        FrameEvent event = hearing.event();
        boolean closes = event.kind() == FrameEvent.Kind.CLOSED || event.kind() == FrameEvent.Kind.RESET;
        for (Due due : dues) {
            boolean byClient = due.type == MessageType.LOADED_GAME;
            Duration patience = byClient || due.type == MessageType.BEGIN_GAME ? LOADING_PATIENCE : SERVER_PATIENCE;
            boolean hungUp = closes && event.sender() == serverSide && !byClient && due.wasAskedFor;
            if (due.owed && (hungUp || event.moment().isLaterThan(due.cause.moment(), patience))) {
                due.owed = false;
                String culprit = byClient ? client.name : client.serverName;
                String message = hungUp
                        ? culprit + " closed the connection without sending " + due.description
                        : culprit + " let " + patience.toSeconds() + " s pass without sending " + due.description;
                hearing.aside(Finding.of(CommonRules.NO_REPLY, due.cause, culprit, message)
                        .about(due.type.name())
                        .inSection(due.type.section(Channel.SERVER))
                        .comparing(due.type, hungUp ? "a close" : "nothing"));
            }
        }
        if (closes) {
            closed = true;
            excuseAll();
        }
    }
}

package dgmtap.described;

import dgmtap.described.keys.PairKeys;
import dgmtap.described.message.DecodedMessage;
import dgmtap.described.message.Violation;
import dgmtap.finding.CommonRules;
import dgmtap.finding.Finding;
import dgmtap.ksy.parse.Values;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Insight;
import dgmtap.reply.ConnectionPairs;
import dgmtap.stream.Connection;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Applies a description's {@code pairs} to the messages of one connection or UDP flow. */
final class Conversation {
    private final List<PairKeys> pairs;
    private final ConnectionPairs pending;
    /** Whether every request is known: it is TCP, and all of its messages so far were captured and decoded. */
    private boolean isTracked;

    Conversation(List<PairKeys> pairs, ConnectionPairs pending, Connection connection) {
        this.pairs = pairs;
        this.pending = pending;
        this.isTracked = connection.openingSeen() && connection.number() >= 0;
    }

    /** Takes every event first, and returns the findings for missing replies. */
    List<Finding> observe(FrameEvent event) {
        isTracked &= event.kind() != FrameEvent.Kind.GAP && event.kind() != FrameEvent.Kind.JUNK;
        return pending.observe(event);
    }

    /** Takes a message, and returns the insights that link it to its request. */
    List<Insight> take(FrameEvent event, DecodedMessage message, Consumer<Violation> violations) {
        List<Insight> insights = List.of();
        if (message.isComplete()) {
            insights = takeReply(event, message, violations);
            takeRequest(event, message);
        }
        if (!message.isExact() && insights.isEmpty()) {
            // It may have been meant as any request or reply.
            isTracked = false;
            if (message.isComplete() && !message.violations().get(0).isMistake()) {
                pending.excuseAll();
            } else {
                pending.loseTrack();
            }
        }
        return insights;
    }

    private List<Insight> takeReply(FrameEvent event, DecodedMessage message, Consumer<Violation> violations) {
        String unasked = null;
        for (int i = 0; i < pairs.size(); i++) {
            PairKeys pair = pairs.get(i);
            if (message.meets(pair.reply())) {
                Object key = keyOf(pair, message);
                String field = pair.key() == null ? null : pair.key().ownMember();
                List<Insight> insights = pending.reply(event, i, key, field == null ? message.firstFieldName() : field);
                if (!insights.isEmpty()) {
                    return insights;
                } else if (pair.isOnlyWhenAsked()) {
                    unasked = "answers no request"
                            + (key == null
                                    ? ""
                                    : ": none with the " + (field == null ? "key" : field) + " " + Values.show(key)
                                            + " is waiting");
                }
            }
        }
        if (unasked != null && isTracked && !pending.hasForgotten() && message.isExact()) {
            violations.accept(new Violation(CommonRules.OUT_OF_STATE, unasked, "unasked", null, null, null));
        }
        return List.of();
    }

    private void takeRequest(FrameEvent event, DecodedMessage message) {
        for (int i = 0; i < pairs.size(); i++) {
            PairKeys pair = pairs.get(i);
            if (message.meets(pair.request())) {
                pending.request(event, message.type(), i, keyOf(pair, message), pair.within(), pair.isOptional());
                return;
            }
        }
    }

    private static @Nullable Object keyOf(PairKeys pair, DecodedMessage message) {
        return pair.key() == null ? null : message.valueOf(pair.key());
    }

    /** The receiver of a faulty message is not obliged to reply. */
    void excusePending() {
        pending.excuseAll();
    }
}

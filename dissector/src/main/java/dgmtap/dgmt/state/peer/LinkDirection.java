package dgmtap.dgmt.state.peer;

import static java.util.Objects.requireNonNullElse;

import dgmtap.stream.Moment;
import org.jspecify.annotations.Nullable;

/** How much the capture shows of one direction of a peer link. It refers to no other state, so it is cheap to keep. */
public final class LinkDirection {
    private final Moment openedAt;
    private boolean hasGap;
    private boolean isClosed;
    private Moment latestEventAt;
    private @Nullable Moment handshakeEndedAt;

    LinkDirection(Moment openedAt, boolean fromStart) {
        this.openedAt = openedAt;
        this.latestEventAt = openedAt;
        this.hasGap = !fromStart;
    }

    public Moment openedAt() {
        return openedAt;
    }

    /** Whether the capture holds all that was sent in this direction until after that moment. */
    public boolean isCompleteAfter(Moment moment) {
        return !hasGap && (isClosed || latestEventAt.nanos() > moment.nanos());
    }

    /** Whether the link's handshake had been completed, or the link closed, before that moment. */
    public boolean hasHandshakeEndedBefore(Moment moment) {
        return handshakeEndedAt != null && handshakeEndedAt.nanos() < moment.nanos();
    }

    void noteFrame(Moment moment) {
        latestEventAt = moment;
    }

    void noteClose() {
        isClosed = true;
    }

    void noteGap() {
        hasGap = true;
    }

    void endHandshake(Moment moment) {
        handshakeEndedAt = requireNonNullElse(handshakeEndedAt, moment);
    }
}

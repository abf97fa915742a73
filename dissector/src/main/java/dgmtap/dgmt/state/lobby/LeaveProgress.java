package dgmtap.dgmt.state.lobby;

import dgmtap.dgmt.event.ObservedMessage;
import dgmtap.dgmt.state.connection.ServerActivity;
import dgmtap.stream.Moment;
import org.jspecify.annotations.Nullable;

/** The signs that a client is leaving its lobby. They can come on any link, and before the client's own notice. */
public final class LeaveProgress {
    /** The first sign of any kind, which includes a gap and a close on the client's link. */
    private @Nullable Moment firstSignAt;
    /** The first request or notice that takes the client out of the lobby. */
    private @Nullable Moment removedAt;

    private boolean hasAskedToLeave;
    private boolean isKickRequested;
    private boolean wasRemovedUnasked;

    LeaveProgress() {}

    void onLeaveRequest(Moment moment) {
        hasAskedToLeave = true;
        noteRemoval(moment);
    }

    void onKickRequest(boolean isByCreator, Moment moment) {
        isKickRequested |= isByCreator;
        noteRemoval(moment);
    }

    /** Takes the notice that tells the client itself that it is out. */
    void onOwnNotice(boolean isLinkOpenAndComplete) {
        wasRemovedUnasked = isLinkOpenAndComplete && !hasAskedToLeave;
    }

    void noteRemoval(Moment moment) {
        removedAt = removedAt == null ? moment : removedAt;
        noteMayLeave(moment);
    }

    void noteMayLeave(Moment moment) {
        firstSignAt = firstSignAt == null ? moment : firstSignAt;
    }

    boolean hasBegun() {
        return firstSignAt != null;
    }

    /** Whether the first sign came so shortly before this moment that its effects may still be due. */
    boolean hasJustBegun(Moment moment) {
        return firstSignAt != null && !moment.isLaterThan(firstSignAt, ServerActivity.MAX_LAG);
    }

    /** Whether there is no sign until well after this moment. */
    boolean beginsWellAfter(Moment moment) {
        return firstSignAt == null || firstSignAt.isLaterThan(moment, ObservedMessage.MAX_CAPTURE_SKEW);
    }

    /** Whether a request or a notice took the client out of the lobby before this moment, or soon after it. */
    public boolean isRemovedSoonAfter(Moment moment) {
        return removedAt != null && !removedAt.isLaterThan(moment, ObservedMessage.MAX_CAPTURE_SKEW);
    }

    public boolean hasAskedToLeave() {
        return hasAskedToLeave;
    }

    /** Whether the creator has asked to kick the client. */
    public boolean isKickRequested() {
        return isKickRequested;
    }

    /** Whether the client was told that it is out, although it had neither asked to leave nor closed its link. */
    public boolean wasRemovedUnasked() {
        return wasRemovedUnasked;
    }
}

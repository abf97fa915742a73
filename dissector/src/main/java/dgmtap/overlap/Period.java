package dgmtap.overlap;

import dgmtap.finding.Evidence;
import dgmtap.finding.Finding;
import dgmtap.stream.Moment;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The time for which one connection is known to have been in some state, such as "in the room red". It begins at a
 * message, and grows whenever a later message confirms that the state still holds.
 *
 * <p>One connection can be delayed against another, so periods count as simultaneous only if they still overlap when
 * any of them is shifted by {@link #MAX_DELAY}. A finding that rests on several periods waits until that is certain,
 * and is dropped if one of them ends too soon.
 */
public final class Period {
    /** How far one connection, or the UDP beside it, may lag behind another in a capture. */
    public static final Duration MAX_DELAY = Duration.ofSeconds(10);

    private static final int MAX_CONFLICTS = 16;

    private final Moment start;
    private final @Nullable Evidence beginning;
    private final List<Conflict> conflicts = new ArrayList<>(0);
    private Moment confirmedUntil;
    private boolean isOpen = true;

    /** A finding that is true if all of the periods were simultaneous. */
    private record Conflict(Finding finding, List<Period> periods) {
        boolean isProved() {
            return periods.stream().allMatch(period -> period.outlastsStartsOf(periods));
        }

        boolean isStillProvable() {
            return periods.stream().allMatch(period -> period.isOpen || period.outlastsStartsOf(periods));
        }

        void drop() {
            periods.forEach(period -> period.conflicts.remove(this));
        }

        boolean hasSameTopic(Conflict other) {
            return finding.code().equals(other.finding.code())
                    && finding.topic().equals(other.finding.topic());
        }
    }

    public Period(Evidence beginning) {
        this(beginning.place().moment(), beginning);
    }

    private Period(Moment start, @Nullable Evidence beginning) {
        this.beginning = beginning;
        this.start = start;
        this.confirmedUntil = start;
    }

    /** Returns the instant at which a server decided on a reply. It lies somewhere between the two messages. */
    public static Period ofDecision(Moment request, Moment reply) {
        Period decision = new Period(reply, null);
        decision.confirmedUntil = request;
        decision.isOpen = false;
        return decision;
    }

    /** Keeps a finding until {@link #confirm} shows that all of the periods were simultaneous. */
    public static void suspect(Finding finding, List<Period> periods) {
        Finding linked = finding;
        for (Period period : periods) {
            linked = linked.citing(period.beginning);
        }
        Conflict conflict = new Conflict(linked, List.copyOf(periods));
        if (conflict.isStillProvable()) {
            periods.stream().filter(period -> period.isOpen).forEach(period -> period.add(conflict));
        }
    }

    private void add(Conflict conflict) {
        conflicts.removeIf(each -> !each.isStillProvable());
        if (conflicts.size() < MAX_CONFLICTS) {
            conflicts.add(conflict);
        }
    }

    private boolean outlastsStartsOf(List<Period> periods) {
        return periods.stream().allMatch(other -> other == this || confirmedUntil.isLaterThan(other.start, MAX_DELAY));
    }

    /** Whether a finding is waiting for this period to be confirmed. */
    public boolean isSuspected() {
        return conflicts.stream().anyMatch(Conflict::isStillProvable);
    }

    /** Records that the state still holds, and reports the findings that this proves: one for each topic. */
    public void confirm(Moment now, Consumer<Finding> report) {
        if (!isOpen) {
            return;
        }
        confirmedUntil = now;
        for (int i = 0; i < conflicts.size(); i++) {
            Conflict conflict = conflicts.get(i);
            if (conflict.isProved()) {
                report.accept(conflict.finding);
                conflict.periods.stream()
                        .flatMap(period -> period.conflicts.stream())
                        .filter(conflict::hasSameTopic)
                        .toList()
                        .forEach(Conflict::drop);
                i = -1;
            }
        }
    }

    /** Records that the state may have ended at any time since it was last confirmed. */
    public void end() {
        isOpen = false;
        conflicts.clear();
    }
}

package dgmtap.merge;

import dgmtap.clock.MixedClocks;
import dgmtap.clock.RepeatedFlow;
import dgmtap.clock.Transmission;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Picks from a part with several clocks the packets that one of them stamped. */
final class ClockFilter {
    private final Map<Long, RepeatedFlow> repeated;
    private final MixedClocks.Guess guess;
    private final int clock;
    private final CopyMatcher copies = new CopyMatcher();

    enum Verdict {
        ORIGINAL,
        COPY,
        OTHER_CLOCK
    }

    ClockFilter(MixedClocks mixed, MixedClocks.Guess guess, int clock) {
        this.repeated = mixed.repeatedFlows();
        this.guess = guess;
        this.clock = clock;
    }

    /** Takes each packet of the part, in order. Those without a transmission count for the first clock. */
    Verdict classify(@Nullable Transmission sent) {
        RepeatedFlow flow = sent == null ? null : repeated.get(sent.flow());
        if (sent == null || flow == null) {
            return on(sent == null ? 0 : guess.clockOf(sent.flow()), Verdict.ORIGINAL);
        }
        List<Long> lags = flow.lags();
        for (int host = 1; host <= lags.size(); host++) {
            long lag = lags.get(host - 1);
            if (copies.matchCopy(sent.identity(), sent.nanos() - lag, host)) {
                return on(guess.clockOf(sent.flow(), lag), Verdict.COPY);
            }
        }
        copies.addOriginal(sent.identity(), sent.nanos(), 0);
        return on(guess.clockOf(sent.flow(), sent.nanos() > flow.lateOnlyAfter() ? lags.get(0) : 0), Verdict.ORIGINAL);
    }

    private Verdict on(int stampedBy, Verdict verdict) {
        return stampedBy == clock ? verdict : Verdict.OTHER_CLOCK;
    }
}

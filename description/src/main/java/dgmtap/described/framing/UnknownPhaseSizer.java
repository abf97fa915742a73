package dgmtap.described.framing;

import dgmtap.bytes.Bytes;
import dgmtap.framing.PhasedFraming;
import dgmtap.protocol.Framing;
import dgmtap.stream.Side;
import java.util.ArrayList;
import java.util.List;

/** Finds the end of a frame whose phase is not known: the first phase in which the frame decodes exactly decides. */
final class UnknownPhaseSizer implements PhasedFraming.Sizer {
    private final DescribedFraming framing;
    private final Side sender;
    private final List<Attempt> attempts = new ArrayList<>();

    private static final class Attempt {
        private final String phase;
        private final PhasedFraming.Sizer sizer;
        private int size = Framing.INCOMPLETE;
        private boolean isExact;

        Attempt(String phase, PhasedFraming.Sizer sizer) {
            this.phase = phase;
            this.sizer = sizer;
        }
    }

    UnknownPhaseSizer(DescribedFraming framing, List<String> phases, Side sender) {
        this.framing = framing;
        this.sender = sender;
        phases.forEach(phase -> attempts.add(new Attempt(phase, framing.newSizer(phase, sender))));
    }

    @Override
    public int frameSize(Bytes pending) {
        boolean isWaiting = false;
        int inexactSize = Framing.CORRUPT;
        for (Attempt attempt : attempts) {
            if (attempt.size == Framing.INCOMPLETE) {
                attempt.size = attempt.sizer.frameSize(pending);
                attempt.isExact =
                        attempt.size > 0 && framing.isExact(attempt.phase, sender, pending.first(attempt.size));
            }
            // A single byte fits too easily to overrule a phase that needs more.
            if (attempt.isExact && (attempt.size > 1 || !isWaiting)) {
                return attempt.size;
            }
            isWaiting |= attempt.size == Framing.INCOMPLETE;
            inexactSize = inexactSize == Framing.CORRUPT && attempt.size > 0 ? attempt.size : inexactSize;
        }
        return isWaiting ? Framing.INCOMPLETE : inexactSize;
    }
}

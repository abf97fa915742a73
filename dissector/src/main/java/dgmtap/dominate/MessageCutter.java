package dgmtap.dominate;

import dgmtap.bytes.Bytes;
import dgmtap.framing.FrameCutter;
import dgmtap.protocol.Framing;
import java.util.List;

/**
 * Finds the ends of one sender's messages. Another {@link Dialect} is tried only for bytes that cannot be a standard
 * message, or once the sender has used it.
 */
final class MessageCutter implements FrameCutter {
    private final Framing framing;
    private final boolean fromClient;
    private Dialect dialect = Dialect.STANDARD;

    MessageCutter(Framing framing, boolean fromClient) {
        this.framing = framing;
        this.fromClient = fromClient;
    }

    @Override
    public int cut(Bytes pending, Flow flow) {
        int standard = Dialect.STANDARD.measure(pending, fromClient);
        boolean isTrusted = dialect == Dialect.STANDARD;
        // A count of 0 is an empty message, or one without parameters whose count leaves out the opcode.
        if (standard > 0
                && ((isTrusted && pending.u32(0) > 0) || endsAtBoundary(pending, standard, Dialect.STANDARD))) {
            return standard;
        }
        boolean mayStillFit = false;
        for (Dialect candidate : standard == 0 && isTrusted ? List.<Dialect>of() : Dialect.SLIPS) {
            int size = candidate.measure(pending, fromClient);
            if (size > 0 && (candidate == dialect || endsAtBoundary(pending, size, candidate))) {
                dialect = candidate;
                return size;
            }
            mayStillFit |= size == 0;
        }
        int size = framing.frameSize(pending);
        boolean waits = (size == Framing.CORRUPT && mayStillFit && flow == Flow.RUNNING)
                || (!isTrusted && dialect.measure(pending, fromClient) == 0 && flow != Flow.ENDED);
        return waits || size > pending.size() ? Framing.INCOMPLETE : size;
    }

    private static boolean endsAtBoundary(Bytes pending, int size, Dialect dialect) {
        Bytes rest = pending.from(size);
        return rest.isEmpty() || dialect.beginsMessage(rest) || Dialect.STANDARD.beginsMessage(rest);
    }

    @Override
    public int junkSize(Bytes pending) {
        int size = 1;
        while (size < pending.size() && framing.resumes(pending.from(size)) != Framing.Match.YES) {
            size++;
        }
        return size;
    }

    @Override
    public boolean distrustsSizes() {
        return dialect != Dialect.STANDARD;
    }
}

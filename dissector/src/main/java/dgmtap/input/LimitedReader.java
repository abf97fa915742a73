package dgmtap.input;

import dgmtap.capture.CaptureReader;
import dgmtap.capture.Packet;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Reads the first packets of a capture, and not a byte of the record after them. */
final class LimitedReader implements CaptureReader {
    private final CaptureReader whole;
    private long remaining;

    LimitedReader(CaptureReader whole, long packetLimit) {
        this.whole = whole;
        this.remaining = packetLimit;
    }

    @Override
    public @Nullable Packet next() throws IOException {
        return remaining-- > 0 ? whole.next() : null;
    }
}

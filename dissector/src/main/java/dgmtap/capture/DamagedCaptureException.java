package dgmtap.capture;

import java.io.IOException;

/** Thrown when a capture cannot be read any further. The packets before this point are valid. */
public final class DamagedCaptureException extends IOException {
    private final boolean isCutShort;

    DamagedCaptureException(String message, boolean isCutShort) {
        super(message);
        this.isCutShort = isCutShort;
    }

    /** Whether the file merely ends within a record. If not, it is corrupt, and more packets may follow unread. */
    public boolean isCutShort() {
        return isCutShort;
    }
}

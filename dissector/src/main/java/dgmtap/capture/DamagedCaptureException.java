package dgmtap.capture;

import java.io.IOException;

/** The file cannot be read any further. The packets before this point are good. */
public final class DamagedCaptureException extends IOException {
    private final boolean isCutShort;

    DamagedCaptureException(String message, boolean isCutShort) {
        super(message);
        this.isCutShort = isCutShort;
    }

    /** Whether the file simply ends here, so that nothing in it is left unread but the start of one record. */
    public boolean isCutShort() {
        return isCutShort;
    }
}

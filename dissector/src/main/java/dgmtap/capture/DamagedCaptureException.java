package dgmtap.capture;

import java.io.IOException;

/** The file cannot be read any further. The packets before this point are good. */
public final class DamagedCaptureException extends IOException {
    public DamagedCaptureException(String message) {
        super(message);
    }
}

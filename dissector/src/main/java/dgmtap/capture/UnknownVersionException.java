package dgmtap.capture;

import java.io.IOException;
import java.nio.ByteBuffer;

/** A capture, or a section of one, has a major version whose layout is not known. */
public final class UnknownVersionException extends IOException {
    private UnknownVersionException(String message) {
        super(message);
    }

    /** Takes the two 16-bit numbers at {@code index}. Every minor version is read, since those keep the layout. */
    static void requireMajor(int knownMajor, String what, ByteBuffer header, int index) throws UnknownVersionException {
        int major = Short.toUnsignedInt(header.getShort(index));
        int minor = Short.toUnsignedInt(header.getShort(index + 2));
        if (major != knownMajor) {
            throw new UnknownVersionException(
                    what + " has version " + major + "." + minor + ", and this release reads version " + knownMajor);
        }
    }
}

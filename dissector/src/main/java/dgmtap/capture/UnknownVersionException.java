package dgmtap.capture;

import java.io.IOException;
import java.nio.ByteBuffer;

/** Thrown for a capture, or a pcapng section, with a major version that this release cannot read. */
public final class UnknownVersionException extends IOException {
    private UnknownVersionException(String message) {
        super(message);
    }

    /**
     * Checks the 16-bit major and minor version at {@code index}. Any minor version is accepted, since it does not
     * change the layout. {@code what} names the file or section in the message.
     */
    static void requireMajor(int knownMajor, String what, ByteBuffer header, int index) throws UnknownVersionException {
        int major = Short.toUnsignedInt(header.getShort(index));
        int minor = Short.toUnsignedInt(header.getShort(index + 2));
        if (major != knownMajor) {
            throw new UnknownVersionException(
                    what + " has version " + major + "." + minor + ", and this release reads version " + knownMajor);
        }
    }
}

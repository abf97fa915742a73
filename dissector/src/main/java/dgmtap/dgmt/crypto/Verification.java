package dgmtap.dgmt.crypto;

import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/**
 * Whether a signature verifies.
 *
 * @param oddity how a valid signature departs from the usual encoding
 * @param nonce the r of a valid DSA signature
 */
public record Verification(
        boolean isValid, @Nullable Oddity oddity, @Nullable BigInteger nonce) {
    public static final Verification FAILED = new Verification(false, null, null);

    /** {@code kind} is the same for every signature with this fault, and {@code description} is about this one. */
    public record Oddity(String kind, String description) {}
}

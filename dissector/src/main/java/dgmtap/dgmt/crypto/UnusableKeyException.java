package dgmtap.dgmt.crypto;

import dgmtap.text.Words;
import java.math.BigInteger;

/** A key cannot be used. The message says why. */
public final class UnusableKeyException extends Exception {
    private final boolean tooLarge;

    UnusableKeyException(String reason) {
        this(reason, false);
    }

    private UnusableKeyException(String reason, boolean tooLarge) {
        super(reason, null, false, false);
        this.tooLarge = tooLarge;
    }

    static void requireAtMost(int maxBits, String name, BigInteger number) throws UnusableKeyException {
        if (number.bitLength() > maxBits) {
            String size = Words.count(number.bitLength(), "bit");
            throw new UnusableKeyException(name + " has " + size + ", and the limit is " + Words.number(maxBits), true);
        }
    }

    /** Whether the key only exceeds dgmtap's own size limit. The specification sets none. */
    public boolean isTooLarge() {
        return tooLarge;
    }
}

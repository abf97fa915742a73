package dgmtap.dgmt.diagnosis;

import java.util.Optional;

/** Looks for the slip behind a wrong 4-byte count, such as a round number, a piece number or a score. */
public final class CounterDiagnosis {
    private CounterDiagnosis() {}

    /** Returns the slip and its remedy, in words that follow a colon. */
    public static Optional<String> findSlip(long found, long expected) {
        if (isLittleEndian(found, expected)) {
            return Optional.of(String.format(
                    "it is little-endian: 0x%08X should be 0x%08X; send the high byte first", found, expected));
        }
        return found == 1 && expected == 0 ? Optional.of("count from 0 rather than from 1") : Optional.empty();
    }

    /** Whether the number that was found is the expected one with its bytes reversed. */
    public static boolean isLittleEndian(long found, long expected) {
        return found != expected && Integer.toUnsignedLong(Integer.reverseBytes((int) found)) == expected;
    }
}

package dgmtap.dgmt.diagnosis;

import dgmtap.bytes.Bytes;
import java.util.Optional;

/** Looks for the slip that explains an encrypted field which RSA with the server's key cannot have made. */
public final class CiphertextDiagnosis {
    private CiphertextDiagnosis() {}

    /** Returns the slip and its remedy, in words. It never quotes the field, which may be a password. */
    public static Optional<String> findSlip(Bytes field, int modulusByteCount) {
        Optional<String> encoded = TextEncodedBytes.decode(field)
                .filter(text -> Math.abs(text.bytes().size() - modulusByteCount) <= 1)
                .map(text -> "it is " + text.encoding() + " text; send the raw bytes of the ciphertext");
        if (encoded.isPresent()) {
            return encoded;
        } else if (field.isEmpty()) {
            return Optional.empty();
        } else if (isText(field)) {
            return Optional.of("it is readable text; encrypt it with RSA-OAEP and the key in HELLO_FROM_SERVER");
        } else if (field.size() == modulusByteCount + 2 && field.u16(0) == modulusByteCount) {
            return Optional.of("it begins with a size of its own; leave those 2 bytes out");
        } else if (field.size() > modulusByteCount && field.size() % modulusByteCount == 0) {
            return Optional.of("that is several blocks, or one made with another key; encrypt one block");
        }
        return Optional.empty();
    }

    /** Whether it is printable ASCII, with or without zero bytes as padding. */
    public static boolean isText(Bytes field) {
        return !field.isAllZero() && field.latin1().chars().allMatch(c -> c == 0 || (c >= ' ' && c <= '~'));
    }
}

package dgmtap.dgmt.diagnosis;

import dgmtap.bytes.Bytes;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Optional;

/** Bytes that were sent as text, where the protocol has them raw. {@code encoding} is the text's form, in words. */
record TextEncodedBytes(String encoding, Bytes bytes) {
    /** Shorter raw bytes could pass for text by chance. */
    private static final int MIN_CHARACTERS = 16;

    /** Decodes hexadecimal or base64 text, and returns empty for anything else. */
    static Optional<TextEncodedBytes> decode(Bytes field) {
        String text = field.latin1().replace("\r", "").replace("\n", "");
        if (text.length() < MIN_CHARACTERS) {
            return Optional.empty();
        } else if (text.length() % 2 == 0 && text.chars().allMatch(HexFormat::isHexDigit)) {
            return Optional.of(new TextEncodedBytes("hexadecimal", Bytes.fromHex(text)));
        }
        try {
            byte[] decoded = Base64.getDecoder().decode(text.replace('-', '+').replace('_', '/'));
            return Optional.of(new TextEncodedBytes("base64", Bytes.wrap(decoded)));
        } catch (IllegalArgumentException notBase64) {
            return Optional.empty();
        }
    }
}

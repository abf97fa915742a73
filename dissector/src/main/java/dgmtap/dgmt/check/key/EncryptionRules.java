package dgmtap.dgmt.check.key;

import dgmtap.finding.Rule;
import dgmtap.finding.Severity;
import java.util.List;

/** The finding codes about the form of encrypted fields. */
public final class EncryptionRules {
    static final Rule CIPHERTEXT_ENCODING = new Rule(
            "ciphertext-encoding",
            Severity.WARNING,
            "3.3, 3.4, 3.5",
            "An RSA-OAEP ciphertext is exactly as long as the modulus. One with a sign byte, or without its leading"
                    + " zeros, can be decrypted, but other programs may reject it.",
            "Send the bytes that the cipher gives. From a big integer, write them unsigned, with leading zeros.");

    public static final List<Rule> ALL = List.of(CIPHERTEXT_ENCODING);

    private EncryptionRules() {}
}

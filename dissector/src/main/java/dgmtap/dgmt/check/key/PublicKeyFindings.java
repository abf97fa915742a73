package dgmtap.dgmt.check.key;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.crypto.UnusableKeyException;
import dgmtap.dgmt.diagnosis.KeyDiagnosis;
import dgmtap.dgmt.wire.WireKey;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Words the finding about an unusable public key, which a client or a server may have sent. */
final class PublicKeyFindings {
    private PublicKeyFindings() {}

    static void report(CheckedMessage checked, WireKey key, UnusableKeyException e) {
        Optional<String> slip = KeyDiagnosis.findSlip(key);
        if (slip.isEmpty() && e.isTooLarge()) {
            checked.add(checked.finding(DgmtRules.KEY_TOO_LARGE, "public_key", message(checked, e.getMessage()))
                    .blaming(null));
        } else {
            reportInvalid(checked, slip.isPresent() ? slip.get() : e.getMessage());
        }
    }

    static void reportInvalid(CheckedMessage checked, @Nullable String reason) {
        checked.add(checked.finding(DgmtRules.INVALID_KEY, "public_key", message(checked, reason))
                .inSection("2.2"));
    }

    private static String message(CheckedMessage checked, @Nullable String reason) {
        return "the key in " + checked.title() + " cannot be used: " + reason;
    }
}

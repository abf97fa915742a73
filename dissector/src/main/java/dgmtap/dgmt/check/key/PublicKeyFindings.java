package dgmtap.dgmt.check.key;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.crypto.UnusableKeyException;

/** Words the finding about an unusable public key, which a client or a server may have sent. */
final class PublicKeyFindings {
    private PublicKeyFindings() {}

    static void report(CheckedMessage checked, UnusableKeyException e) {
        String message = "the key in " + checked.title() + " cannot be used: " + e.getMessage();
        if (e.isTooLarge()) {
            checked.add(checked.finding(DgmtRules.KEY_TOO_LARGE, "public_key", message)
                    .blaming(null));
        } else {
            checked.add(checked.finding(DgmtRules.INVALID_KEY, "public_key", message)
                    .inSection("2.2"));
        }
    }
}

package dgmtap.dgmt.check;

import dgmtap.dgmt.crypto.EncryptingKey;
import dgmtap.dgmt.crypto.ServerKey;
import dgmtap.dgmt.crypto.UnusableKeyException;
import dgmtap.dgmt.wire.ClientMessage;
import dgmtap.dgmt.wire.ClientMessage.CreateLobby;
import dgmtap.dgmt.wire.ClientMessage.JoinLobby;
import dgmtap.dgmt.wire.ServerMessage.HelloFromServer;
import dgmtap.dgmt.wire.WireKey;
import org.jspecify.annotations.Nullable;

/** Whether the public keys that are sent can be used. */
final class KeyCheck {
    private KeyCheck() {}

    static void checkSent(Exhibit exhibit, ClientMessage message, Keyring keys) {
        WireKey key = message instanceof JoinLobby join
                ? join.key()
                : message instanceof CreateLobby create ? create.key() : null;
        if (key != null) {
            try {
                keys.read(key);
            } catch (UnusableKeyException e) {
                report(exhibit, e);
            }
        }
    }

    /** The key of a successful hello, if it is usable. */
    static @Nullable EncryptingKey serverKey(Exhibit exhibit, HelloFromServer hello, @Nullable ServerKey given) {
        try {
            EncryptingKey key = new EncryptingKey(hello.key());
            if (given != null && !given.matches(key)) {
                String message = "the key given with --server-key is not the one that " + exhibit.sender()
                        + " announces, so nothing on its connections is decrypted";
                exhibit.add(exhibit.finding(DgmtRules.SERVER_KEY_MISMATCH, "public_key", message)
                        .blaming(null));
            }
            return key;
        } catch (UnusableKeyException e) {
            report(exhibit, e);
            return null;
        }
    }

    private static void report(Exhibit exhibit, UnusableKeyException e) {
        String message = "the key in " + exhibit.title() + " cannot be used: " + e.getMessage();
        if (e.isTooLarge()) {
            exhibit.add(exhibit.finding(DgmtRules.KEY_TOO_LARGE, "public_key", message)
                    .blaming(null));
        } else {
            exhibit.add(exhibit.finding(DgmtRules.INVALID_KEY, "public_key", message)
                    .inSection("2.2"));
        }
    }
}

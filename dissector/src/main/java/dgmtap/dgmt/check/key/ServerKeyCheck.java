package dgmtap.dgmt.check.key;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.check.server.ServerMessageCheck;
import dgmtap.dgmt.check.server.ServerMessageContext;
import dgmtap.dgmt.crypto.EncryptingKey;
import dgmtap.dgmt.crypto.ServerKey;
import dgmtap.dgmt.crypto.UnusableKeyException;
import dgmtap.dgmt.wire.ServerMessage.HelloFromServer;
import org.jspecify.annotations.Nullable;

/** Whether the key in a successful hello can be used, and belongs to the private key that the user gave. */
public final class ServerKeyCheck implements ServerMessageCheck {
    private final @Nullable ServerKey given;

    public ServerKeyCheck(@Nullable ServerKey given) {
        this.given = given;
    }

    @Override
    public void check(CheckedMessage checked, ServerMessageContext context) {
        if (!(context.message() instanceof HelloFromServer hello) || hello.isRefusal()) {
            return;
        }
        try {
            EncryptingKey key = new EncryptingKey(hello.key());
            if (given != null && given.matchesReversed(key)) {
                PublicKeyFindings.reportInvalid(checked, "its modulus is little-endian; send it big-endian");
            } else if (given != null && !given.matches(key)) {
                String message = "the key given with --server-key is not the one that " + checked.sender()
                        + " announces, so nothing on its connections is decrypted";
                checked.add(checked.finding(DgmtRules.SERVER_KEY_MISMATCH, "public_key", message)
                        .blaming(null));
            }
        } catch (UnusableKeyException e) {
            PublicKeyFindings.report(checked, hello.key(), e);
        }
    }
}

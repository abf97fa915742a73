package dgmtap.dgmt.check.key;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.client.ClientMessageCheck;
import dgmtap.dgmt.check.client.ClientMessageContext;
import dgmtap.dgmt.crypto.UnusableKeyException;
import dgmtap.dgmt.state.key.PublicKeyCache;
import dgmtap.dgmt.wire.ClientMessage.CreateLobby;
import dgmtap.dgmt.wire.ClientMessage.JoinLobby;
import dgmtap.dgmt.wire.WireKey;

/** Whether the public key in CREATE_LOBBY or JOIN_LOBBY can be used. */
public final class ClientKeyCheck implements ClientMessageCheck {
    private final PublicKeyCache keys;

    public ClientKeyCheck(PublicKeyCache keys) {
        this.keys = keys;
    }

    @Override
    public void check(CheckedMessage checked, ClientMessageContext context) {
        WireKey key = context.message() instanceof JoinLobby join
                ? join.key()
                : context.message() instanceof CreateLobby create ? create.key() : null;
        if (key != null) {
            try {
                keys.read(key);
            } catch (UnusableKeyException e) {
                PublicKeyFindings.report(checked, key, e);
            }
        }
    }
}

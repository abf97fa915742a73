package dgmtap.reference.dgmt.probe.peer;

import dgmtap.dgmt.crypto.UnusableKeyException;
import dgmtap.dgmt.crypto.VerifyingKey;
import dgmtap.dgmt.wire.PeerInfo;
import dgmtap.probe.NotPassedException;

/**
 * The client under test, once it is in the lobby.
 *
 * @param info its peer ID, name, address and key, as the server announced them to the members
 */
record JoinedClient(PeerInfo info) {
    /** Returns the key that its signatures must verify with. Fails the case if the announced key is unusable. */
    VerifyingKey verifyingKey() {
        try {
            return VerifyingKey.of(info.key());
        } catch (UnusableKeyException e) {
            throw NotPassedException.failed("a usable key in JOIN_LOBBY", String.valueOf(e.getMessage()));
        }
    }
}

package dgmtap.reference.dgmt.peer.context;

import dgmtap.dgmt.crypto.SigningKey;
import dgmtap.dgmt.wire.Revision;
import java.security.SecureRandom;

/** Supplies the key with which a peer signs. Generating one is slow, so tests supply keys that they have kept. */
public interface SigningKeySource {
    SigningKeySource GENERATED = SigningKey::generate;

    /** Returns a key of the kind that the revision uses. Called once for each peer, on the host's thread. */
    SigningKey keyFor(Revision revision, SecureRandom random);
}

package dgmtap.dgmt.state.key;

import dgmtap.bounded.LruMap;
import dgmtap.dgmt.crypto.UnusableKeyException;
import dgmtap.dgmt.crypto.VerifyingKey;
import dgmtap.dgmt.wire.WireKey;

/** The most recent public keys of peers. Validating a key costs as much as verifying a signature. */
public final class PublicKeyCache {
    private static final int MAX_KEYS = 1024;

    private final LruMap<WireKey, VerifyingKey> usable = new LruMap<>(LruMap.Order.INSERTION, MAX_KEYS);

    /**
     * Returns the validated key.
     *
     * @throws UnusableKeyException if it is invalid or too large
     */
    public VerifyingKey read(WireKey wire) throws UnusableKeyException {
        VerifyingKey key = usable.get(wire);
        if (key == null) {
            key = VerifyingKey.of(wire);
            usable.put(wire, key);
        }
        return key;
    }
}

package dgmtap.dgmt.check;

import dgmtap.dgmt.crypto.UnusableKeyException;
import dgmtap.dgmt.crypto.VerifyingKey;
import dgmtap.dgmt.wire.WireKey;
import java.util.Map;

/** The peers' keys that were seen last. Finding one fit for use costs as much as verifying a signature. */
final class Keyring {
    private static final int MAX_KEYS = 1024;

    private final Map<WireKey, VerifyingKey> usable = new RecentMap<>(MAX_KEYS);

    VerifyingKey read(WireKey wire) throws UnusableKeyException {
        VerifyingKey key = usable.get(wire);
        if (key == null) {
            key = VerifyingKey.of(wire);
            usable.put(wire, key);
        }
        return key;
    }
}

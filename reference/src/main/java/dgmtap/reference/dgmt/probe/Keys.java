package dgmtap.reference.dgmt.probe;

import dgmtap.dgmt.crypto.SigningKey;
import dgmtap.dgmt.wire.Revision;
import java.security.SecureRandom;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Signing keys, made as they are needed and shared by all cases, since each takes a while. */
public final class Keys {
    private final SecureRandom random;
    private final Map<List<Object>, SigningKey> keys = new HashMap<>();

    public Keys(SecureRandom random) {
        this.random = random;
    }

    SigningKey get(Revision revision, int number) {
        return keys.computeIfAbsent(List.of(revision.isLegacy(), number), any -> SigningKey.generate(revision, random));
    }
}

package dgmtap.reference.dgmt.probe.script;

import dgmtap.dgmt.crypto.ServerKey;
import dgmtap.dgmt.crypto.SigningKey;
import dgmtap.dgmt.wire.Revision;
import java.security.SecureRandom;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The probe's private keys. Generating one is slow, so each is made on first use and then shared. It is thread-safe.
 */
public final class ProbeKeys {
    private static final int SERVER_KEY_BITS = 1024;

    private final IntFunction<SecureRandom> randomOfKey;
    private final Map<KeyId, SigningKey> signingKeys = new HashMap<>();
    private @Nullable ServerKey serverKey;

    /** Revision 1.1 signs with RSA, and 1.2 with DSA. */
    private record KeyId(boolean isRsa, int number) {}

    /** Makes the key of each number from the generator that the function gives for it. The server's key is number 0. */
    public ProbeKeys(IntFunction<SecureRandom> randomOfKey) {
        this.randomOfKey = randomOfKey;
    }

    /** Returns a key of the kind that the revision signs with. Different numbers give different keys. */
    public synchronized SigningKey signingKey(Revision revision, int number) {
        return signingKeys.computeIfAbsent(
                new KeyId(revision.isLegacy(), number), id -> SigningKey.generate(revision, randomOfKey.apply(number)));
    }

    /** Returns the key of the server that the probe runs for a client under test. */
    public synchronized ServerKey serverKey() {
        if (serverKey == null) {
            serverKey = ServerKey.generate(SERVER_KEY_BITS, randomOfKey.apply(0));
        }
        return serverKey;
    }
}

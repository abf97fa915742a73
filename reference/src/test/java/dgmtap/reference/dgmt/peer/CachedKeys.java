package dgmtap.reference.dgmt.peer;

import dgmtap.dgmt.crypto.SigningKey;
import dgmtap.dgmt.wire.Revision;
import dgmtap.random.SeededRandom;
import dgmtap.reference.dgmt.peer.context.SigningKeySource;
import java.security.SecureRandom;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Gives each peer of a test a different key, and every test the same ones. Generating a key takes longer than most
 * games do. A key depends only on its kind and index, so tests cannot affect each other.
 */
public final class CachedKeys implements SigningKeySource {
    private static final Map<Index, SigningKey> KEYS = new ConcurrentHashMap<>();

    private int issuedCount;

    private record Index(boolean isLegacy, int number) {}

    @Override
    public SigningKey keyFor(Revision revision, SecureRandom random) {
        return KEYS.computeIfAbsent(
                new Index(revision.isLegacy(), issuedCount++),
                index -> SigningKey.generate(revision, new SeededRandom(100 + index.number())));
    }
}

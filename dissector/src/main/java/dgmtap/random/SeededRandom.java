package dgmtap.random;

import java.security.SecureRandom;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.prng.DigestRandomGenerator;

/**
 * A generator that gives the same bytes for the same seed on every JDK, so that generated traffic can be repeated.
 * It extends {@link SecureRandom} only because key generators require that type: keys made from it are not secret.
 */
public final class SeededRandom extends SecureRandom {
    private final transient DigestRandomGenerator generator = new DigestRandomGenerator(new SHA256Digest());

    public SeededRandom(long seed) {
        generator.addSeedMaterial(seed);
    }

    @Override
    public void nextBytes(byte[] bytes) {
        generator.nextBytes(bytes);
    }
}

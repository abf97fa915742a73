package dgmtap.dgmt.crypto;

import java.security.SecureRandom;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.prng.DigestRandomGenerator;

/** The same bytes for the same seed on every JDK, for traffic that must be repeatable. Its keys protect nothing. */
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

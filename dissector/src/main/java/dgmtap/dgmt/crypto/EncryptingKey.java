package dgmtap.dgmt.crypto;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.WireKey;
import java.math.BigInteger;
import java.security.SecureRandom;
import org.bouncycastle.crypto.InvalidCipherTextException;
import org.bouncycastle.crypto.encodings.OAEPEncoding;
import org.bouncycastle.crypto.engines.RSAEngine;
import org.bouncycastle.crypto.params.ParametersWithRandom;
import org.bouncycastle.crypto.params.RSAKeyParameters;

/**
 * A server's validated public key. It encrypts with OAEP, SHA-1, MGF1-SHA-1 and an empty label, and is thread-
 * safe.
 */
public final class EncryptingKey {
    /** Two SHA-1 hashes and two marker bytes. */
    private static final int PADDING_BYTES = 42;

    private final RSAKeyParameters key;

    /**
     * Validates an RSA key.
     *
     * @throws UnusableKeyException if it is invalid or too large
     */
    public EncryptingKey(WireKey key) throws UnusableKeyException {
        this.key = RsaKeys.publicKey(key);
    }

    /** The size of every ciphertext. */
    public int byteCount() {
        return (key.getModulus().bitLength() + 7) / 8;
    }

    /** Whether these bytes are a number below the modulus, as every ciphertext is. */
    public boolean isBelowModulus(Bytes ciphertext) {
        return ciphertext.unsigned().compareTo(key.getModulus()) < 0;
    }

    public int maxPlaintextByteCount() {
        return byteCount() - PADDING_BYTES;
    }

    /** Encrypts one block. The plaintext must have at most {@link #maxPlaintextByteCount} bytes. */
    public Bytes encrypt(Bytes plaintext, SecureRandom random) {
        OAEPEncoding cipher = new OAEPEncoding(new RSAEngine());
        cipher.init(true, new ParametersWithRandom(key, random));
        try {
            return Bytes.wrap(cipher.processBlock(plaintext.toArray(), 0, plaintext.size()));
        } catch (InvalidCipherTextException e) {
            throw new IllegalArgumentException(e);
        }
    }

    BigInteger modulus() {
        return key.getModulus();
    }
}

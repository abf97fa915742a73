package dgmtap.dgmt.crypto;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.WireKey;
import java.util.Optional;

/** A peer's validated public key. It is thread-safe. */
public sealed interface VerifyingKey permits DsaVerifyingKey, PssVerifyingKey {
    /** Larger moduli are refused, since the time to verify grows with their cube. */
    int MAX_BITS = 8192;

    /**
     * Validates a DSA or RSA key.
     *
     * @throws UnusableKeyException if it is invalid or too large
     */
    static VerifyingKey of(WireKey key) throws UnusableKeyException {
        return key instanceof WireKey.Dsa dsa ? new DsaVerifyingKey(dsa) : new PssVerifyingKey(RsaKeys.publicKey(key));
    }

    /** Verifies a signature of these bytes. A malformed signature is invalid; nothing is thrown. */
    Verification verify(Bytes signed, Bytes signature);

    /** For an invalid signature, returns the mistake in the algorithm under which it verifies, in words. */
    Optional<String> findSlip(Bytes signed, Bytes signature);
}

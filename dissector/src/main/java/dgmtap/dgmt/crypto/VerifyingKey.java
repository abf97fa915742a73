package dgmtap.dgmt.crypto;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.WireKey;
import java.util.Optional;

/** A peer's public key, found fit for use. It is thread-safe. */
public sealed interface VerifyingKey permits DsaVerifyingKey, PssVerifyingKey {
    /** Larger moduli are refused, since the time to verify grows with their cube. */
    int MAX_BITS = 8192;

    static VerifyingKey of(WireKey key) throws UnusableKeyException {
        return key instanceof WireKey.Dsa dsa ? new DsaVerifyingKey(dsa) : new PssVerifyingKey(RsaKeys.publicKey(key));
    }

    Verification verify(Bytes signed, Bytes signature);

    /** For a signature that failed: the slip in the algorithm under which it verifies, if one does. */
    Optional<String> findSlip(Bytes signed, Bytes signature);
}

package dgmtap.dgmt.diagnosis;

import dgmtap.bytes.ByteRange;
import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.MessageType;
import dgmtap.dgmt.wire.WireKey;
import java.util.Optional;

/** Recognises frames of 1.2 that are malformed because a key has the wrong format. */
public final class KeyLayoutDiagnosis {
    private static final int MIN_MODULUS_BYTES = 64;

    private KeyLayoutDiagnosis() {}

    /** Returns the slip and its remedy, in words that follow "X is malformed: ". */
    public static Optional<String> findSlip(Decoded decoded) {
        MessageType type = decoded.type();
        if (type == null || decoded.revision().isLegacy()) {
            return Optional.empty();
        }
        return switch (type) {
            case HELLO_FROM_SERVER -> findInServerKey(decoded.frame().from(decoded.typeOffset() + 1));
            case CREATE_LOBBY, JOIN_LOBBY -> findInClientKey(decoded);
            default -> Optional.empty();
        };
    }

    private static Optional<String> findInServerKey(Bytes payload) {
        return payload.size() > 1 && startsWithDer(payload.from(1))
                ? Optional.of("its key is X.509, as in 1.1; send the modulus and the exponent, each after its size")
                : Optional.empty();
    }

    private static Optional<String> findInClientKey(Decoded decoded) {
        ByteRange port = decoded.rangeOf("port");
        Bytes key = port == null ? Bytes.EMPTY : decoded.frame().from(port.end());
        String remedy = "; send a DSA key as p, q, g and y, each after a 2-byte size";
        if (startsWithDer(key)) {
            return Optional.of("its key is X.509, as in 1.1" + remedy);
        }
        return isRsaKey(key) ? Optional.of("its key is an RSA modulus and exponent" + remedy) : Optional.empty();
    }

    private static boolean startsWithDer(Bytes key) {
        return key.size() > 2
                && key.u16(0) >= MIN_MODULUS_BYTES
                && key.u16(0) <= key.size() - 2
                && new WireKey.X509(key.slice(2, 2 + key.u16(0))).isPlausible();
    }

    private static boolean isRsaKey(Bytes key) {
        if (key.size() < 2 || key.u16(0) < MIN_MODULUS_BYTES || key.size() < key.u16(0) + 4) {
            return false;
        }
        Bytes exponent = key.from(2 + key.u16(0));
        return exponent.u8(0) == exponent.size() - 1
                && exponent.from(1).unsigned().testBit(0);
    }
}

package dgmtap.dgmt.crypto;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.WireKey;
import java.math.BigInteger;
import org.bouncycastle.util.BigIntegers;

/** Verifies many signatures of one DSA key quickly, with precomputed powers of its g and y. */
final class DsaTables {

    private final BigInteger q;

    private final PowerTable powersOfG;
    private final PowerTable powersOfY;

    DsaTables(WireKey.Dsa key) {
        q = key.q();
        Montgomery arithmetic = new Montgomery(key.p());
        powersOfG = new PowerTable(key.g(), arithmetic);
        powersOfY = new PowerTable(key.y(), arithmetic);
    }

    /**
     * Whether tables can be built for a key: it is no larger than the protocol's usual size, at which they take
     * 256 KiB.
     */
    static boolean supports(WireKey.Dsa key) {
        return Montgomery.isAvailable()
                && key.p().bitLength() <= Montgomery.MAX_BITS
                && key.q().bitLength() <= PowerTable.MAX_EXPONENT_BITS
                && key.q().testBit(0);
    }

    boolean verifies(Bytes digest, BigInteger r, BigInteger s) {
        if (r.signum() <= 0 || s.signum() <= 0 || r.compareTo(q) >= 0 || s.compareTo(q) >= 0) {
            return false;
        }
        // Bouncy Castle cuts a long digest at a whole byte, where the standard cuts it at a bit.
        BigInteger hash = digest.first(q.bitLength() / Byte.SIZE).unsigned();
        try {
            BigInteger inverse = BigIntegers.modOddInverseVar(q, s);
            return powersOfG
                    .powerTimes(
                            hash.multiply(inverse).mod(q),
                            powersOfY,
                            r.multiply(inverse).mod(q))
                    .mod(q)
                    .equals(r);
        } catch (ArithmeticException qIsNotPrime) {
            return false;
        }
    }
}

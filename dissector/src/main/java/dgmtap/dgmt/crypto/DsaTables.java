package dgmtap.dgmt.crypto;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.WireKey;
import java.math.BigInteger;
import org.bouncycastle.util.BigIntegers;

/** The quick way to verify many signatures of one key: g and y never change, so their powers are kept. */
final class DsaTables {
    private static final int MAX_P_BITS = 1024;
    private static final int MAX_Q_BITS = 160;

    private final BigInteger q;
    private final Montgomery arithmetic;
    private final PowerTable powersOfG;
    private final PowerTable powersOfY;

    DsaTables(WireKey.Dsa key) {
        q = key.q();
        arithmetic = new Montgomery(key.p());
        powersOfG = new PowerTable(key.g(), arithmetic, q.bitLength());
        powersOfY = new PowerTable(key.y(), arithmetic, q.bitLength());
    }

    /** Up to the protocol's own size, at which the tables take about 0.2 MB. */
    static boolean suit(WireKey.Dsa key) {
        return Montgomery.isAvailable()
                && key.p().bitLength() <= MAX_P_BITS
                && key.q().bitLength() <= MAX_Q_BITS
                && key.q().testBit(0);
    }

    boolean holds(Bytes digest, BigInteger r, BigInteger s) {
        if (r.signum() <= 0 || s.signum() <= 0 || r.compareTo(q) >= 0 || s.compareTo(q) >= 0) {
            return false;
        }
        // Bouncy Castle cuts a long digest at a whole byte, where the standard cuts it at a bit.
        BigInteger hash = digest.first(q.bitLength() / Byte.SIZE).unsigned();
        try {
            BigInteger inverse = BigIntegers.modOddInverseVar(q, s);
            int[] product = arithmetic.multiply(
                    powersOfG.power(hash.multiply(inverse).mod(q)),
                    powersOfY.power(r.multiply(inverse).mod(q)));
            return arithmetic.decode(product).mod(q).equals(r);
        } catch (ArithmeticException qIsNotPrime) {
            return false;
        }
    }
}

package dgmtap.dgmt.crypto;

import static java.math.BigInteger.ONE;
import static java.math.BigInteger.TWO;
import static java.math.BigInteger.ZERO;
import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.WireKey;
import dgmtap.random.SeededRandom;
import java.math.BigInteger;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.bouncycastle.crypto.params.DSAParameters;
import org.bouncycastle.crypto.params.DSAPrivateKeyParameters;
import org.bouncycastle.crypto.params.ParametersWithRandom;
import org.bouncycastle.crypto.signers.DSASigner;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Bouncy Castle and BigInteger are the judges. */
class DsaTablesTest {
    private static final BigInteger SECRET = BigInteger.valueOf(1379).pow(11);

    private final Random random = new Random(1);

    private WireKey.Dsa key(int modulusBits, BigInteger q) {
        BigInteger p = Stream.generate(() -> new BigInteger(modulusBits, random).setBit(modulusBits - 1))
                .map(near -> near.subtract(near.mod(q.shiftLeft(1))).add(ONE))
                .filter(candidate -> candidate.isProbablePrime(20))
                .findFirst()
                .orElseThrow();
        BigInteger g = TWO.modPow(p.divide(q), p);
        return new WireKey.Dsa(p, q, g, g.modPow(SECRET, p));
    }

    private static BigInteger[] sign(WireKey.Dsa key, Bytes digest) {
        DSASigner signer = new DSASigner();
        DSAParameters group = new DSAParameters(key.p(), key.q(), key.g());
        signer.init(
                true,
                new ParametersWithRandom(new DSAPrivateKeyParameters(SECRET, group), new SeededRandom(digest.u8(0))));
        return signer.generateSignature(digest.toArray());
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 33, 64, 65, 1023, 1024})
    void powersAreThoseOfModPow(int bits) {
        BigInteger lowest = ONE.shiftLeft(bits - 1);
        for (BigInteger modulus : List.of(lowest.add(ONE), ONE.shiftLeft(bits).subtract(ONE))) {
            for (BigInteger base : List.of(ZERO, modulus.subtract(ONE), new BigInteger(bits + 8, random))) {
                Montgomery arithmetic = new Montgomery(modulus);
                PowerTable table = new PowerTable(base, arithmetic);
                BigInteger otherBase = new BigInteger(bits, random);
                PowerTable other = new PowerTable(otherBase, arithmetic);
                for (BigInteger exponent :
                        List.of(ZERO, ONE, ONE.shiftLeft(160).subtract(ONE), new BigInteger(160, random))) {
                    BigInteger otherExponent = new BigInteger(160, random);
                    assertThat(table.powerTimes(exponent, other, otherExponent))
                            .isEqualTo(base.modPow(exponent, modulus)
                                    .multiply(otherBase.modPow(otherExponent, modulus))
                                    .mod(modulus));
                }
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"1024, 160", "1023, 159", "512, 153", "300, 128"})
    void verdictsAreThoseOfBouncyCastle(int modulusBits, int orderBits) throws Exception {
        BigInteger q = BigInteger.probablePrime(orderBits, random);
        WireKey.Dsa key = key(modulusBits, q);
        DsaTables tables = new DsaTables(key);
        DsaVerifyingKey referenceKey = new DsaVerifyingKey(key);
        for (int i = 0; i < 12; i++) {
            Bytes digest = i == 0
                    ? Bytes.wrap(new byte[20])
                    : Bytes.utf8("round " + i).digest(i % 2 == 0 ? "SHA-1" : "SHA-256");
            BigInteger[] signature = sign(key, digest);
            assertThat(tables.verifies(digest, signature[0], signature[1])).isTrue();
            for (BigInteger r : around(signature[0], q)) {
                for (BigInteger s : around(signature[1], q)) {
                    assertThat(tables.verifies(digest, r, s))
                            .isEqualTo(referenceKey.verifiesWithoutTables(digest, r, s));
                }
            }
        }
    }

    private static List<BigInteger> around(BigInteger right, BigInteger q) {
        return List.of(right, right.flipBit(0), right.add(q), right.subtract(q), ZERO, ONE, q.subtract(ONE), q);
    }

    @Test
    void anOrderThatIsNotPrimeMayHaveNoInverse() {
        BigInteger factor = BigInteger.probablePrime(70, random);
        WireKey.Dsa key = key(300, factor.multiply(BigInteger.probablePrime(70, random)));

        assertThat(new DsaTables(key).verifies(Bytes.EMPTY.sha1(), ONE, factor)).isFalse();
    }

    @Test
    void onlyAnIdleKeyMakesRoom() {
        BigInteger q = BigInteger.probablePrime(128, random);
        List<WireKey.Dsa> keys = Stream.generate(() -> key(200, q)).limit(3).toList();
        PowerTableCache cache = new PowerTableCache(2);
        keys.forEach(key -> cache.offer(key, () -> new DsaTables(key)));
        assertThat(keys).map(key -> cache.find(key) != null).containsExactly(true, true, false);

        for (int use = 0; use < 2 * PowerTableCache.USES_UNTIL_IDLE; use++) {
            cache.find(keys.get(0));
        }
        cache.offer(keys.get(2), () -> new DsaTables(keys.get(2)));

        assertThat(keys).map(key -> cache.find(key) != null).containsExactly(true, false, true);
    }
}

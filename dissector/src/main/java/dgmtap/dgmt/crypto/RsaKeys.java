package dgmtap.dgmt.crypto;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.WireKey;
import dgmtap.text.Words;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.security.SecureRandom;
import java.util.stream.IntStream;
import org.bouncycastle.asn1.ASN1Encoding;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.asn1.pkcs.RSAPublicKey;
import org.bouncycastle.asn1.x509.SubjectPublicKeyInfo;
import org.bouncycastle.crypto.generators.RSAKeyPairGenerator;
import org.bouncycastle.crypto.params.RSAKeyGenerationParameters;
import org.bouncycastle.crypto.params.RSAKeyParameters;
import org.bouncycastle.crypto.params.RSAPrivateCrtKeyParameters;
import org.bouncycastle.crypto.util.SubjectPublicKeyInfoFactory;

/** Generates and validates RSA keys, and converts them between the wire's form and Bouncy Castle's. */
final class RsaKeys {
    private static final int MIN_BITS = 512;
    /** In bits of the modulus times bits of the exponent: any exponent at 2,048 bits, and 512 bits at the largest. */
    private static final int MAX_EXPONENT_WORK = 2048 * 2048;

    private static final int PRIME_CERTAINTY = 100;

    /** Most numbers have one of these primes as a factor, so they expose most moduli whose bytes are garbled. */
    private static final BigInteger PRODUCT_OF_SMALL_PRIMES = IntStream.iterate(3, n -> n < 1 << 13, n -> n + 2)
            .filter(RsaKeys::isOddPrime)
            .mapToObj(BigInteger::valueOf)
            .reduce(BigInteger.ONE, BigInteger::multiply);

    private RsaKeys() {}

    static RSAPrivateCrtKeyParameters generate(int bits, SecureRandom random) {
        RSAKeyPairGenerator generator = new RSAKeyPairGenerator();
        generator.init(new RSAKeyGenerationParameters(BigInteger.valueOf(65_537), random, bits, PRIME_CERTAINTY));
        return (RSAPrivateCrtKeyParameters) generator.generateKeyPair().getPrivate();
    }

    static WireKey toWire(RSAPrivateCrtKeyParameters key, Revision revision) {
        if (!revision.isLegacy()) {
            return new WireKey.Rsa(key.getModulus(), key.getPublicExponent());
        }
        try {
            RSAKeyParameters open = new RSAKeyParameters(false, key.getModulus(), key.getPublicExponent(), true);
            SubjectPublicKeyInfo info = SubjectPublicKeyInfoFactory.createSubjectPublicKeyInfo(open);
            return new WireKey.X509(Bytes.wrap(info.getEncoded(ASN1Encoding.DER)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static RSAKeyParameters publicKey(WireKey key) throws UnusableKeyException {
        WireKey.Rsa rsa = key instanceof WireKey.X509 x509 ? parse(x509.der()) : (WireKey.Rsa) key;
        UnusableKeyException.requireAtMost(VerifyingKey.MAX_BITS, "the modulus", rsa.modulus());
        if (rsa.modulus().bitLength() < MIN_BITS) {
            throw new UnusableKeyException(
                    "the modulus has only " + Words.count(rsa.modulus().bitLength(), "bit"));
        } else if (!rsa.modulus().testBit(0)) {
            throw new UnusableKeyException("the modulus is even");
        } else if (rsa.exponent().equals(BigInteger.ONE)) {
            throw new UnusableKeyException("the exponent is 1, which encrypts nothing");
        } else if (!rsa.exponent().testBit(0) || rsa.exponent().compareTo(rsa.modulus()) >= 0) {
            throw new UnusableKeyException("the exponent is even, or not below the modulus");
        }
        UnusableKeyException.requireAtMost(
                MAX_EXPONENT_WORK / rsa.modulus().bitLength(), "the exponent", rsa.exponent());
        if (hasSmallFactor(rsa.modulus()) || isText(rsa.modulus())) {
            throw new UnusableKeyException("the modulus is not a product of two large primes");
        }
        // The last argument skips a primality test of the modulus, which costs more than many verifications.
        return new RSAKeyParameters(false, rsa.modulus(), rsa.exponent(), true);
    }

    private static boolean hasSmallFactor(BigInteger modulus) {
        return !PRODUCT_OF_SMALL_PRIMES.mod(modulus).gcd(modulus).equals(BigInteger.ONE);
    }

    /** Whether all bytes are ASCII, as when the modulus is written out in digits. */
    private static boolean isText(BigInteger modulus) {
        return Bytes.wrap(modulus.toByteArray()).latin1().chars().allMatch(c -> c <= '~');
    }

    private static boolean isOddPrime(int odd) {
        for (int divisor = 3; divisor * divisor <= odd; divisor += 2) {
            if (odd % divisor == 0) {
                return false;
            }
        }
        return true;
    }

    private static WireKey.Rsa parse(Bytes der) throws UnusableKeyException {
        try {
            SubjectPublicKeyInfo info = SubjectPublicKeyInfo.getInstance(der.toArray());
            if (!info.getAlgorithm().getAlgorithm().on(PKCSObjectIdentifiers.pkcs_1)) {
                throw new UnusableKeyException("it is not an RSA key");
            }
            RSAPublicKey key = RSAPublicKey.getInstance(info.parsePublicKey());
            return new WireKey.Rsa(key.getModulus(), key.getPublicExponent());
        } catch (IOException | RuntimeException e) {
            throw new UnusableKeyException("it is not an X.509 SubjectPublicKeyInfo in DER");
        }
    }
}

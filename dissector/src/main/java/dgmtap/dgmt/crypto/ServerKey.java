package dgmtap.dgmt.crypto;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.WireKey;
import dgmtap.text.SavedText;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.bouncycastle.asn1.ASN1Encoding;
import org.bouncycastle.asn1.ASN1Integer;
import org.bouncycastle.asn1.ASN1Sequence;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.asn1.pkcs.RSAPrivateKey;
import org.bouncycastle.crypto.AsymmetricBlockCipher;
import org.bouncycastle.crypto.DataLengthException;
import org.bouncycastle.crypto.InvalidCipherTextException;
import org.bouncycastle.crypto.encodings.OAEPEncoding;
import org.bouncycastle.crypto.engines.RSABlindedEngine;
import org.bouncycastle.crypto.params.RSAPrivateCrtKeyParameters;
import org.bouncycastle.crypto.util.PrivateKeyInfoFactory;
import org.bouncycastle.util.BigIntegers;

/** A server's private RSA key. It is thread-safe. */
public final class ServerKey {
    private static final Pattern PEM_BLOCK = Pattern.compile("(?s)-----BEGIN ([A-Z0-9 ]+)-----(.*?)-----END ");

    private final RSAPrivateCrtKeyParameters key;

    private ServerKey(RSAPrivateCrtKeyParameters key) {
        this.key = key;
    }

    public static ServerKey generate(int bits, SecureRandom random) {
        return new ServerKey(RsaKeys.generate(bits, random));
    }

    /**
     * Reads a key file: PEM or DER, PKCS#1 or PKCS#8.
     *
     * @throws UnusableKeyException if it holds no sound RSA private key, or has a passphrase
     */
    public static ServerKey parse(Bytes file) throws UnusableKeyException {
        String text = SavedText.read(file);
        try {
            ASN1Sequence der =
                    ASN1Sequence.getInstance(text.contains("-----BEGIN ") ? unwrapPem(text) : file.toArray());
            RSAPrivateKey rsa = RSAPrivateKey.getInstance(
                    der.getObjectAt(1) instanceof ASN1Integer
                            ? der
                            : PrivateKeyInfo.getInstance(der).parsePrivateKey());
            requireSound(rsa);
            return new ServerKey(new RSAPrivateCrtKeyParameters(
                    rsa.getModulus(),
                    rsa.getPublicExponent(),
                    rsa.getPrivateExponent(),
                    rsa.getPrime1(),
                    rsa.getPrime2(),
                    rsa.getExponent1(),
                    rsa.getExponent2(),
                    rsa.getCoefficient()));
        } catch (IOException | RuntimeException e) {
            throw new UnusableKeyException("it is not an RSA private key (PEM or DER, PKCS#1 or PKCS#8)");
        }
    }

    /** With a damaged key nothing would decrypt, and the clients would be blamed. */
    private static void requireSound(RSAPrivateKey rsa) throws UnusableKeyException {
        RsaKeys.publicKey(new WireKey.Rsa(rsa.getModulus(), rsa.getPublicExponent()));
        BigInteger p = rsa.getPrime1();
        BigInteger q = rsa.getPrime2();
        if (!p.multiply(q).equals(rsa.getModulus())
                || !areInverses(rsa.getPublicExponent(), rsa.getExponent1(), p.subtract(BigInteger.ONE))
                || !areInverses(rsa.getPublicExponent(), rsa.getExponent2(), q.subtract(BigInteger.ONE))
                || !areInverses(q, rsa.getCoefficient(), p)) {
            throw new UnusableKeyException(
                    "its numbers do not fit together: it is damaged, or has more than two primes");
        }
    }

    private static boolean areInverses(BigInteger a, BigInteger b, BigInteger modulus) {
        return a.multiply(b).mod(modulus).equals(BigInteger.ONE);
    }

    private static byte[] unwrapPem(String text) throws UnusableKeyException {
        String other = "an unfinished block";
        for (Matcher block = PEM_BLOCK.matcher(text); block.find(); ) {
            if (block.group().contains("ENCRYPTED")) {
                throw new UnusableKeyException(
                        "it has a passphrase; remove that with: openssl pkey -in KEY -out PLAIN");
            } else if (block.group(1).endsWith("PRIVATE KEY")) {
                return Base64.getMimeDecoder().decode(block.group(2));
            }
            other = "a " + block.group(1).toLowerCase(Locale.ROOT);
        }
        throw new UnusableKeyException("it holds " + other + ", but decrypting takes the private key");
    }

    /** Returns the private key as PKCS#8 in PEM. */
    public String toPem() {
        try {
            byte[] der = PrivateKeyInfoFactory.createPrivateKeyInfo(key).getEncoded(ASN1Encoding.DER);
            String body = Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(der);
            return "-----BEGIN PRIVATE KEY-----\n" + body + "\n-----END PRIVATE KEY-----\n";
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public WireKey publicKey(Revision revision) {
        return RsaKeys.toWire(key, revision);
    }

    /** Whether this is the private half of the announced key. */
    public boolean matches(EncryptingKey announced) {
        return key.getModulus().equals(announced.modulus());
    }

    /** Whether this is the private half of the announced key, once the bytes of its modulus are reversed. */
    public boolean matchesReversed(EncryptingKey announced) {
        Bytes modulus = Bytes.wrap(BigIntegers.asUnsignedByteArray(announced.modulus()));
        return key.getModulus().equals(modulus.reversed().unsigned());
    }

    /** Decrypts one OAEP block, and returns empty if that fails. */
    public Optional<Bytes> decrypt(Bytes ciphertext) {
        return decrypt(new OAEPEncoding(new RSABlindedEngine()), ciphertext);
    }

    /** For a ciphertext that does not decrypt, returns the mistake under which it does, in words. */
    public Optional<String> findSlip(Bytes ciphertext) {
        Optional<Bytes> block = decrypt(new RSABlindedEngine(), ciphertext);
        return block.flatMap(padded -> PaddingSlips.find(padded, key.getModulus()))
                .or(() -> decrypt(ciphertext.reversed()).map(any -> "with its bytes reversed; send it big-endian"));
    }

    private Optional<Bytes> decrypt(AsymmetricBlockCipher cipher, Bytes ciphertext) {
        try {
            cipher.init(false, key);
            return Optional.of(Bytes.wrap(cipher.processBlock(ciphertext.toArray(), 0, ciphertext.size())));
        } catch (InvalidCipherTextException
                | DataLengthException
                | IllegalArgumentException
                | IndexOutOfBoundsException e) {
            // The last comes from a key that is too short for the padding.
            return Optional.empty();
        }
    }
}

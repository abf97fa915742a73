package dgmtap.dgmt.crypto;

import dgmtap.bytes.Bytes;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;
import org.bouncycastle.crypto.DataLengthException;
import org.bouncycastle.crypto.Digest;
import org.bouncycastle.crypto.Signer;
import org.bouncycastle.crypto.digests.SHA1Digest;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.engines.RSAEngine;
import org.bouncycastle.crypto.generators.MGF1BytesGenerator;
import org.bouncycastle.crypto.params.MGFParameters;
import org.bouncycastle.crypto.params.RSAKeyParameters;
import org.bouncycastle.crypto.signers.PSSSigner;
import org.bouncycastle.crypto.signers.RSADigestSigner;
import org.bouncycastle.util.BigIntegers;

/** RSASSA-PSS with SHA-1 and MGF1-SHA-1, and a salt of any length. */
final class PssVerifyingKey implements VerifyingKey {
    static final int USUAL_SALT_BYTES = 20;

    private final RSAKeyParameters key;

    PssVerifyingKey(RSAKeyParameters key) {
        this.key = key;
    }

    @Override
    public Verification verify(Bytes signed, Bytes signature) {
        return verifiesAsPss(SHA1Digest::new, signed, signature)
                ? new Verification(true, null, null)
                : Verification.FAILED;
    }

    @Override
    public Optional<String> findSlip(Bytes signed, Bytes signature) {
        if (verifiesAsPss(SHA256Digest::new, signed, signature)) {
            return Optional.of("with SHA-256; hash with SHA-1");
        } else if (verifies(new RSADigestSigner(new SHA1Digest()), signed, signature)
                || verifies(new RSADigestSigner(new SHA256Digest()), signed, signature)) {
            return Optional.of("as PKCS#1 v1.5; sign with PSS");
        } else if (verifiesAsPss(SHA1Digest::new, signed.sha1(), signature)) {
            return Optional.of("over the SHA-1 of the data; the signer hashes by itself, so give it the data");
        } else if (verifiesAsPss(SHA1Digest::new, signed, signature.reversed())) {
            return Optional.of("with all its bytes reversed; send it big-endian");
        }
        return Optional.empty();
    }

    private boolean verifiesAsPss(Supplier<Digest> digests, Bytes signed, Bytes signature) {
        int saltSize = saltSize(digests.get(), signature);
        return saltSize >= 0 && verifies(new PSSSigner(new RSAEngine(), digests.get(), saltSize), signed, signature);
    }

    /**
     * Bouncy Castle must be told the salt's length, so it is read from the opened signature; -1 if there is none.
     *
     * <pre>
     * opened: masked(zeros, 0x01, salt) hash 0xBC
     * </pre>
     */
    private int saltSize(Digest digest, Bytes signature) {
        BigInteger modulus = key.getModulus();
        int bits = modulus.bitLength() - 1;
        int size = (bits + 7) / 8;
        if (signature.size() > size + 1) {
            return -1;
        }
        BigInteger number = signature.unsigned().modPow(key.getExponent(), modulus);
        if (number.bitLength() > bits) {
            return -1;
        }
        byte[] opened = BigIntegers.asUnsignedByteArray(size, number);
        byte[] mask = new byte[size - digest.getDigestSize() - 1];
        MGF1BytesGenerator masks = new MGF1BytesGenerator(digest);
        masks.init(new MGFParameters(opened, mask.length, digest.getDigestSize()));
        masks.generateBytes(mask, 0, mask.length);
        mask[0] = (byte) (mask[0] & 0xFF >> (8 * size - bits));
        int marker = Arrays.mismatch(opened, 0, mask.length, mask, 0, mask.length);
        return marker < 0 ? -1 : mask.length - marker - 1;
    }

    private boolean verifies(Signer signer, Bytes signed, Bytes signature) {
        try {
            signer.init(false, key);
            signer.update(signed.toArray(), 0, signed.size());
            return signer.verifySignature(signature.toArray());
        } catch (DataLengthException | IllegalArgumentException doesNotFitTheKey) {
            return false;
        }
    }
}

package dgmtap.dgmt.crypto;

import dgmtap.bytes.Bytes;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.bouncycastle.crypto.Digest;
import org.bouncycastle.crypto.generators.MGF1BytesGenerator;
import org.bouncycastle.crypto.params.MGFParameters;
import org.bouncycastle.crypto.util.DigestFactory;
import org.bouncycastle.util.BigIntegers;

/** Recognises the padding of a decrypted RSA block that is not OAEP with SHA-1. */
final class PaddingSlips {
    /** No padding scheme leaves this many zero bytes at either end of a block. */
    private static final int MIN_ZERO_BYTES = 8;

    private static final int MIN_PKCS1_PADDING_BYTES = 8;

    private static final List<Supplier<Digest>> HASHES = List.of(
            DigestFactory::createSHA1,
            DigestFactory::createSHA256,
            DigestFactory::createSHA224,
            DigestFactory::createSHA384,
            DigestFactory::createSHA512,
            DigestFactory::createMD5);

    private PaddingSlips() {}

    /** Returns how the block is padded and what to change, in words that follow "it decrypts ". */
    static Optional<String> find(Bytes decrypted, BigInteger modulus) {
        int size = BigIntegers.getUnsignedByteLength(modulus);
        Bytes block = Bytes.wrap(BigIntegers.asUnsignedByteArray(size, decrypted.unsigned()));
        if (block.first(MIN_ZERO_BYTES).isAllZero()
                || block.from(size - MIN_ZERO_BYTES).isAllZero()) {
            return Optional.of("as bare RSA, without padding; use OAEP");
        }
        for (Supplier<Digest> hash : HASHES) {
            String name = hash.get().getAlgorithmName();
            if (isOaep(block, hash.get(), hash.get())) {
                return Optional.of("as OAEP with " + name + "; use SHA-1");
            } else if (isOaep(block, hash.get(), DigestFactory.createSHA1())) {
                return Optional.of("as OAEP with " + name + " and MGF1-SHA-1; use SHA-1 for both");
            } else if (isOaep(block, DigestFactory.createSHA1(), hash.get())) {
                return Optional.of("as OAEP with MGF1-" + name + "; use SHA-1 for the mask too");
            }
        }
        boolean isPkcs1 = block.u16(0) == 2 && block.indexOf(Bytes.fromHex("00"), 2) >= 2 + MIN_PKCS1_PADDING_BYTES;
        return isPkcs1 ? Optional.of("as PKCS#1 v1.5; use OAEP") : Optional.empty();
    }

    /**
     * Whether unmasking the block gives the hash of an empty label.
     *
     * <pre>0x00 masked(seed) masked(hash of the label, zeros, 0x01, message)</pre>
     */
    private static boolean isOaep(Bytes block, Digest hash, Digest maskHash) {
        int hashSize = hash.getDigestSize();
        if (block.size() < 2 * hashSize + 2) {
            return false;
        }
        Bytes maskedData = block.from(1 + hashSize);
        Bytes seed = unmask(block.slice(1, 1 + hashSize), maskedData, maskHash);
        return unmask(maskedData.first(hashSize), seed, maskHash).equals(Bytes.EMPTY.digest(hash.getAlgorithmName()));
    }

    private static Bytes unmask(Bytes masked, Bytes seed, Digest maskHash) {
        byte[] mask = new byte[masked.size()];
        MGF1BytesGenerator masks = new MGF1BytesGenerator(maskHash);
        masks.init(new MGFParameters(seed.toArray()));
        masks.generateBytes(mask, 0, mask.length);
        for (int i = 0; i < mask.length; i++) {
            mask[i] = (byte) (mask[i] ^ masked.u8(i));
        }
        return Bytes.wrap(mask);
    }
}

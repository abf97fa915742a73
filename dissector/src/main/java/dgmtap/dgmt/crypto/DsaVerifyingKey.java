package dgmtap.dgmt.crypto;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.crypto.Verification.Oddity;
import dgmtap.dgmt.wire.WireKey;
import java.io.IOException;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.bouncycastle.crypto.params.DSAParameters;
import org.bouncycastle.crypto.params.DSAPublicKeyParameters;
import org.bouncycastle.crypto.signers.DSASigner;
import org.bouncycastle.crypto.signers.StandardDSAEncoding;
import org.jspecify.annotations.Nullable;

/** DSA with SHA-1. A signature is r then s, each as wide as q. */
final class DsaVerifyingKey implements VerifyingKey {
    private static final int MAX_Q_BITS = 512;
    private static final int MIN_Q_BITS = 128;

    /** Building the tables costs about as much as this many verifications without them. */
    private static final int USES_BEFORE_TABLES = 6;
    /** Room for 32 games of four at a time, in 32 MiB. */
    private static final PowerTableCache TABLE_CACHE = new PowerTableCache(128);

    private final WireKey.Dsa wire;
    private final AtomicInteger slowUses = new AtomicInteger();
    private final DSAPublicKeyParameters key;

    private final int width;

    DsaVerifyingKey(WireKey.Dsa wire) throws UnusableKeyException {
        UnusableKeyException.requireAtMost(MAX_BITS, "p", wire.p());
        if (wire.q().bitLength() < MIN_Q_BITS
                || wire.q().compareTo(wire.p()) >= 0
                || !wire.p().testBit(0)) {
            throw new UnusableKeyException("p and q are not a DSA modulus and subgroup order");
        }
        UnusableKeyException.requireAtMost(MAX_Q_BITS, "q", wire.q());
        if (!dividesOrder(wire.q(), wire.p())) {
            throw new UnusableKeyException("q does not divide p - 1");
        }
        if (wire.g().bitLength() < 2
                || wire.g().compareTo(wire.p()) >= 0
                || !wire.g().modPow(wire.q(), wire.p()).equals(BigInteger.ONE)) {
            throw new UnusableKeyException("g does not have order q");
        }
        try {
            key = new DSAPublicKeyParameters(wire.y(), new DSAParameters(wire.p(), wire.q(), wire.g()));
        } catch (IllegalArgumentException e) {
            throw new UnusableKeyException("y is not a power of g");
        }
        this.wire = wire;
        width = (wire.q().bitLength() + 7) / 8;
    }

    private static boolean dividesOrder(BigInteger q, BigInteger p) {
        return q.bitLength() >= MIN_Q_BITS && p.mod(q).equals(BigInteger.ONE);
    }

    /** One way to read r and s from a signature. */
    private record Pair(
            BigInteger r, BigInteger s, @Nullable Oddity oddity) {}

    @Override
    public Verification verify(Bytes signed, Bytes signature) {
        return verifyDigest(signed.sha1(), signature);
    }

    private Verification verifyDigest(Bytes digest, Bytes signature) {
        for (Pair pair : readings(signature)) {
            if (verifies(digest, pair.r, pair.s)) {
                return new Verification(true, pair.oddity, pair.r);
            }
        }
        return Verification.FAILED;
    }

    private List<Pair> readings(Bytes signature) {
        int size = signature.size();
        if (size == 2 * width) {
            return List.of(split(signature, width, null));
        }
        try {
            BigInteger[] numbers =
                    StandardDSAEncoding.INSTANCE.decode(key.getParameters().getQ(), signature.toArray());
            String description = "is DER; send r then s, " + width + " bytes each";
            return List.of(new Pair(numbers[0], numbers[1], new Oddity("der", description)));
        } catch (IOException | RuntimeException notDer) {
            // Each number may have lost leading zeros, or gained a sign byte.
            return IntStream.rangeClosed(Math.max(width - 4, size - width - 1), Math.min(width + 1, size - width + 4))
                    .mapToObj(rSize -> split(signature, rSize, unpadded(rSize, size - rSize)))
                    .toList();
        }
    }

    private static Pair split(Bytes signature, int rSize, @Nullable Oddity oddity) {
        return new Pair(signature.first(rSize).unsigned(), signature.from(rSize).unsigned(), oddity);
    }

    private Oddity unpadded(int rSize, int sSize) {
        String size = "is " + (rSize + sSize) + " bytes: ";
        if (rSize > width || sSize > width) {
            String which = rSize > width && sSize > width ? "r and s have" : rSize > width ? "r has" : "s has";
            return new Oddity("sign-byte", size + which + " a sign byte; send r and s unsigned, " + width + " each");
        }
        String which = rSize < width && sSize < width ? "r and s" : rSize < width ? "r" : "s";
        return new Oddity("short", size + which + " lost a leading zero; pad r and s to " + width);
    }

    @Override
    public Optional<String> findSlip(Bytes signed, Bytes signature) {
        Bytes digest = signed.sha1();
        for (String hash : List.of("SHA-256", "SHA-224", "SHA-384", "SHA-512", "MD5")) {
            if (verifyDigest(signed.digest(hash), signature).isValid()) {
                return Optional.of("with " + hash + "; hash with SHA-1");
            }
        }
        if (verifyDigest(signed.first(Math.min(width, signed.size())), signature)
                .isValid()) {
            return Optional.of("over the start of the data, without a hash; hash with SHA-1");
        } else if (verifyDigest(Bytes.utf8(digest.hex()).sha1(), signature).isValid()) {
            return Optional.of("over the SHA-1 of the data in hexadecimal; give the signer the data");
        } else if (verifyDigest(digest.sha1(), signature).isValid()) {
            return Optional.of("over the SHA-1 of the data; the signer hashes by itself, so give it the data");
        } else if (signature.size() != 2 * width) {
            return Optional.empty();
        }
        Bytes r = signature.first(width);
        Bytes s = signature.from(width);
        if (verifies(digest, s.unsigned(), r.unsigned())) {
            return Optional.of("with r and s swapped; send r first");
        } else if (verifies(digest, r.reversed().unsigned(), s.reversed().unsigned())) {
            return Optional.of("with r and s read little-endian; send each big-endian");
        } else if (verifies(digest, s.reversed().unsigned(), r.reversed().unsigned())) {
            return Optional.of("with all its bytes reversed; send r then s, each big-endian");
        }
        return Optional.empty();
    }

    /** A failure under the tables is confirmed by Bouncy Castle, so that a bug in them cannot accuse anybody. */
    private boolean verifies(Bytes digest, BigInteger r, BigInteger s) {
        DsaTables tables = TABLE_CACHE.find(wire);
        if (tables == null && DsaTables.supports(wire) && slowUses.incrementAndGet() % USES_BEFORE_TABLES == 0) {
            TABLE_CACHE.offer(wire, () -> new DsaTables(wire));
        }
        return (tables != null && tables.verifies(digest, r, s)) || verifiesWithoutTables(digest, r, s);
    }

    boolean verifiesWithoutTables(Bytes digest, BigInteger r, BigInteger s) {

        DSASigner signer = new DSASigner();
        signer.init(false, key);
        try {
            return signer.verifySignature(digest.toArray(), r, s);
        } catch (ArithmeticException qIsNotPrime) {
            return false;
        }
    }
}

package dgmtap.dgmt.diagnosis;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.crypto.UnusableKeyException;
import dgmtap.dgmt.crypto.VerifyingKey;
import dgmtap.dgmt.wire.WireKey;
import java.math.BigInteger;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** Looks for the slip that explains why a public key cannot be used. */
public final class KeyDiagnosis {
    private static final List<String> PLACES = List.of("first", "second", "third", "last");

    /** The largest usable number has fewer decimal digits than this. */
    private static final int MAX_NUMBER_BYTES = VerifyingKey.MAX_BITS / 3;

    private KeyDiagnosis() {}

    /** Returns the slip and its remedy, in words that follow "the key cannot be used: ". */
    public static Optional<String> findSlip(WireKey key) {
        if (key instanceof WireKey.Dsa dsa) {
            List<BigInteger> numbers = List.of(dsa.p(), dsa.q(), dsa.g(), dsa.y());
            return areTooLarge(numbers)
                    ? Optional.empty()
                    : findInNumbers(numbers).or(() -> findOrder(numbers)).or(() -> findPrivateNumber(dsa));
        } else if (key instanceof WireKey.Rsa rsa) {
            List<BigInteger> numbers = List.of(rsa.modulus(), rsa.exponent());
            if (areTooLarge(numbers)) {
                return Optional.empty();
            } else if (rsa.modulus().signum() == 0) {
                return Optional.of("its modulus is empty or zero; a successful hello carries the server's RSA key");
            }
            return isUsable(List.of(rsa.exponent(), rsa.modulus()))
                    ? Optional.of("the exponent comes before the modulus; send the modulus first")
                    : findInNumbers(numbers);
        }
        Bytes der = ((WireKey.X509) key).der();
        return der.startsWith(Bytes.utf8("-----BEGIN "))
                ? Optional.of("it is PEM text; send the DER bytes that it encodes")
                : TextEncodedBytes.decode(der).map(text -> "it is " + text.encoding() + " text; send the DER bytes");
    }

    private static boolean areTooLarge(List<BigInteger> numbers) {
        return numbers.stream().anyMatch(number -> number.bitLength() > MAX_NUMBER_BYTES * Byte.SIZE);
    }

    /** Tries the slips that change each number by itself. */
    private static Optional<String> findInNumbers(List<BigInteger> numbers) {
        String remedy = " text; send each as unsigned big-endian bytes";
        List<Bytes> fields = numbers.stream().map(KeyDiagnosis::magnitude).toList();
        if (fields.stream().allMatch(field -> field.latin1().matches("[0-9]+"))) {
            return Optional.of("its numbers are decimal" + remedy);
        } else if (fields.stream().allMatch(field -> field.latin1().matches("(0x)?[0-9a-fA-F]+"))) {
            return Optional.of("its numbers are hexadecimal" + remedy);
        } else if (TextEncodedBytes.decode(fields.get(0)).isPresent()) {
            return Optional.of("its numbers are base64" + remedy);
        }
        List<BigInteger> reversed =
                fields.stream().map(field -> field.reversed().unsigned()).toList();
        // A low byte of zero is lost when a number is read in the wrong order, but p and q are odd.
        boolean isLittleEndian = reversed.size() == 2 ? isUsable(reversed) : isGroup(reversed.get(0), reversed.get(1));
        return isLittleEndian ? Optional.of("its numbers are little-endian; send them big-endian") : Optional.empty();
    }

    /** The largest number is p and the smallest q. Both g and y have order q, so the key cannot tell those apart. */
    private static Optional<String> findOrder(List<BigInteger> numbers) {
        int p = numbers.indexOf(Collections.max(numbers));
        int q = numbers.indexOf(Collections.min(numbers));
        if ((p == 0 && q == 1) || !isGroup(numbers.get(p), numbers.get(q))) {
            return Optional.empty();
        }
        return Optional.of("its numbers are in the wrong order, with p " + PLACES.get(p) + " and q " + PLACES.get(q)
                + "; send p, q, g, y");
    }

    private static Optional<String> findPrivateNumber(WireKey.Dsa dsa) {
        boolean isPrivate = dsa.y().compareTo(dsa.q()) < 0
                && dsa.y().bitLength() > dsa.q().bitLength() / 2
                && isUsable(List.of(dsa.p(), dsa.q(), dsa.g(), dsa.g()));
        return isPrivate
                ? Optional.of("its last number is below q, as the private x is; send y = g^x mod p, and make a new key")
                : Optional.empty();
    }

    private static boolean isGroup(BigInteger p, BigInteger q) {
        return q.bitLength() > Long.SIZE && p.mod(q).equals(BigInteger.ONE);
    }

    private static boolean isUsable(List<BigInteger> numbers) {
        try {
            VerifyingKey.of(
                    numbers.size() == 2
                            ? new WireKey.Rsa(numbers.get(0), numbers.get(1))
                            : new WireKey.Dsa(numbers.get(0), numbers.get(1), numbers.get(2), numbers.get(3)));
            return true;
        } catch (UnusableKeyException e) {
            return false;
        }
    }

    private static Bytes magnitude(BigInteger number) {
        Bytes signed = Bytes.wrap(number.toByteArray());
        return signed.u8(0) == 0 ? signed.from(1) : signed;
    }
}

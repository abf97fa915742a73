package dgmtap.dgmt.crypto;

import static java.util.Objects.requireNonNull;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import org.bouncycastle.util.BigIntegers;
import org.jspecify.annotations.Nullable;

/**
 * Montgomery multiplication modulo an odd number, by the intrinsic that the JDK uses for modPow. With
 * BigInteger's public methods, the power tables would gain nothing. It needs {@code --add-opens} for {@code
 * java.base/java.math}.
 */
final class Montgomery {
    static final int MAX_BITS = 1024;
    /** A number is the first {@code WORDS} elements of an array, big-endian. */
    static final int WORDS = MAX_BITS / Integer.SIZE;

    private static final @Nullable MethodHandle MULTIPLY = findMultiply();
    private static final int[] ONE = words(BigInteger.ONE);

    private final BigInteger modulus;
    private final int[] modulusWords;
    private final long inverse;

    Montgomery(BigInteger modulus) {
        this.modulus = modulus;
        this.modulusWords = words(modulus);
        this.inverse = -modulus.modInverse(BigInteger.ONE.shiftLeft(Long.SIZE)).longValue();
    }

    private static @Nullable MethodHandle findMultiply() {
        Class<?> words = int[].class;
        try {
            return MethodHandles.privateLookupIn(BigInteger.class, MethodHandles.lookup())
                    .findStatic(
                            BigInteger.class,
                            "montgomeryMultiply",
                            MethodType.methodType(words, words, words, words, int.class, long.class, words));
        } catch (ReflectiveOperationException closedOrRenamed) {
            return null;
        }
    }

    static boolean isAvailable() {
        return MULTIPLY != null;
    }

    /** Converts a number to Montgomery form, in which it can be multiplied. */
    int[] encode(BigInteger number) {
        return words(number.shiftLeft(MAX_BITS).mod(modulus));
    }

    BigInteger decode(int[] encoded) {
        ByteBuffer bytes = ByteBuffer.allocate(WORDS * Integer.BYTES);
        bytes.asIntBuffer().put(multiply(encoded, ONE), 0, WORDS);
        return new BigInteger(1, bytes.array()).mod(modulus);
    }

    int[] multiply(int[] a, int[] b) {
        return multiply(a, b, new int[WORDS]);
    }

    /** The product is returned, and may be put into {@code spare}, which must be neither factor. */
    int[] multiply(int[] a, int[] b, int[] spare) {
        try {
            return (int[]) requireNonNull(MULTIPLY).invokeExact(a, b, modulusWords, WORDS, inverse, spare);
        } catch (RuntimeException | Error e) {
            throw e;
        } catch (Throwable undeclared) {
            throw new AssertionError(undeclared);
        }
    }

    private static int[] words(BigInteger number) {
        int[] words = new int[WORDS];
        ByteBuffer.wrap(BigIntegers.asUnsignedByteArray(WORDS * Integer.BYTES, number))
                .asIntBuffer()
                .get(words);
        return words;
    }
}

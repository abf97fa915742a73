package dgmtap.dgmt.crypto;

import java.math.BigInteger;

/**
 * Precomputed powers of one base, for the comb method of Lim and Lee. An exponent is cut into blocks, and each
 * block into groups of {@link #STEPS} bits, which the method calls teeth. An entry is indexed by one bit from
 * each tooth of a block.
 */
final class PowerTable {
    static final int MAX_EXPONENT_BITS = 160;

    /** Each further tooth doubles the memory and the time to build, and saves ever less. */
    private static final int TEETH = 8;

    private static final int STEPS = 5;
    private static final int BLOCKS = MAX_EXPONENT_BITS / (TEETH * STEPS);
    private static final int WORDS = Montgomery.WORDS;
    private static final ThreadLocal<Scratch> SCRATCH = ThreadLocal.withInitial(Scratch::new);

    private final Montgomery arithmetic;
    private final int[] entries = new int[(BLOCKS << TEETH) * WORDS];

    private static final class Scratch {
        /** By step. They are all fetched before any is used, so that the waits for memory overlap. */
        final int[][][] factors = new int[STEPS][2 * BLOCKS][WORDS];

        final int[][] spares = new int[2][WORDS];
    }

    PowerTable(BigInteger base, Montgomery arithmetic) {
        this.arithmetic = arithmetic;
        int[] one = arithmetic.encode(BigInteger.ONE);
        int[] tooth = arithmetic.encode(base);
        int[] lower = new int[WORDS];
        int[] spare = new int[WORDS];
        for (int block = 0; block < BLOCKS; block++) {
            System.arraycopy(one, 0, entries, offset(block, 0), WORDS);
            for (int bit = 1; bit < 1 << TEETH; bit <<= 1) {
                for (int below = 0; below < bit; below++) {
                    System.arraycopy(entries, offset(block, below), lower, 0, WORDS);
                    System.arraycopy(
                            arithmetic.multiply(lower, tooth, spare), 0, entries, offset(block, bit | below), WORDS);
                }
                for (int step = 0; step < STEPS; step++) {
                    tooth = arithmetic.multiply(tooth, tooth);
                }
            }
        }
    }

    /** Returns {@code base^exponent * otherBase^otherExponent} modulo the modulus that both tables share. */
    BigInteger powerTimes(BigInteger exponent, PowerTable other, BigInteger otherExponent) {
        Scratch scratch = SCRATCH.get();
        fetch(exponent, scratch.factors, 0);
        other.fetch(otherExponent, scratch.factors, BLOCKS);
        int[] product = scratch.factors[STEPS - 1][0];
        int turn = 0;
        for (int step = STEPS - 1; step >= 0; step--) {
            for (int i = step == STEPS - 1 ? 1 : 0; i < 2 * BLOCKS; i++) {
                product = arithmetic.multiply(product, scratch.factors[step][i], scratch.spares[turn++ % 2]);
            }
            product = step == 0 ? product : arithmetic.multiply(product, product, scratch.spares[turn++ % 2]);
        }
        return arithmetic.decode(product);
    }

    private void fetch(BigInteger exponent, int[][][] factors, int firstColumn) {
        for (int block = 0; block < BLOCKS; block++) {
            long bits = exponent.shiftRight(block * TEETH * STEPS).longValue();
            for (int step = 0; step < STEPS; step++) {
                System.arraycopy(
                        entries, offset(block, comb(bits >>> step)), factors[step][firstColumn + block], 0, WORDS);
            }
        }
    }

    /** The lowest bit of each tooth. */
    private static int comb(long bits) {
        int combed = 0;
        for (int tooth = 0; tooth < TEETH; tooth++) {
            combed |= (int) ((bits >>> (tooth * STEPS)) & 1) << tooth;
        }
        return combed;
    }

    private static int offset(int block, int combed) {
        return ((block << TEETH) + combed) * WORDS;
    }
}

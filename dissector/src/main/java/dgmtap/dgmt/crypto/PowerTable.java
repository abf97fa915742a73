package dgmtap.dgmt.crypto;

import java.math.BigInteger;

/** Powers of one base, worked out ahead, so that raising it takes one multiplication for each digit of the exponent. */
final class PowerTable {
    /** Each further bit doubles the memory, and saves ever less. */
    private static final int DIGIT_BITS = 4;

    private final Montgomery arithmetic;
    /** By a digit's place, then by its value. */
    private final int[][][] powers;

    PowerTable(BigInteger base, Montgomery arithmetic, int exponentBits) {
        this.arithmetic = arithmetic;
        this.powers = new int[(exponentBits + DIGIT_BITS - 1) / DIGIT_BITS][1 << DIGIT_BITS][];
        int[] one = arithmetic.encode(BigInteger.ONE);
        int[] unit = arithmetic.encode(base);
        for (int[][] place : powers) {
            int[] power = one;
            for (int digit = 0; digit < place.length; digit++) {
                place[digit] = power;
                power = arithmetic.multiply(power, unit);
            }
            unit = power;
        }
    }

    /** The result is in the form of the table's arithmetic. */
    int[] power(BigInteger exponent) {
        int[] product = powers[0][digit(exponent, 0)];
        for (int place = 1; place * DIGIT_BITS < exponent.bitLength(); place++) {
            product = arithmetic.multiply(product, powers[place][digit(exponent, place)]);
        }
        return product;
    }

    private static int digit(BigInteger number, int place) {
        return number.shiftRight(place * DIGIT_BITS).intValue() & ((1 << DIGIT_BITS) - 1);
    }
}

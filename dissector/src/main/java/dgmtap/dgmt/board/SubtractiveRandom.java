package dgmtap.dgmt.board;

/**
 * Knuth's subtractive generator, seeded as .NET does. The C# program draws the holes of its penalty rows from
 * it.
 */
final class SubtractiveRandom {
    private static final int SEED_CONSTANT = 161_803_398;
    private static final int SIZE = 55;

    private final int[] state = new int[SIZE];
    private int drawn;

    SubtractiveRandom(int seed) {
        int previous = SEED_CONSTANT - (seed & Integer.MAX_VALUE);
        int current = 1;
        state[SIZE - 1] = previous;
        for (int i = 1; i < SIZE; i++) {
            state[21 * i % SIZE - 1] = current;
            int next = minus(previous, current);
            previous = current;
            current = next;
        }
        for (int i = 0; i < 4 * SIZE; i++) {
            state[i % SIZE] = minus(state[i % SIZE], state[(i + 31) % SIZE]);
        }
    }

    int next() {
        int at = drawn++ % SIZE;
        state[at] = minus(state[at], state[(at + 21) % SIZE]);
        return state[at];
    }

    private static int minus(int a, int b) {
        int difference = a - b;
        return difference < 0 ? difference + Integer.MAX_VALUE : difference;
    }
}

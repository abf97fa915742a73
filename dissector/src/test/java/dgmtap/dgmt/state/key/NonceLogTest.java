package dgmtap.dgmt.state.key;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dgmtap.stream.Moment;
import java.util.Random;
import org.junit.jupiter.api.Test;

class NonceLogTest {
    private static NonceLog.Use use(int i) {
        return new NonceLog.Use(0xFFFFFF - i, 2L * i, new Moment(3L * i, i, i % 3 == 0 ? null : i % 3 + ".pcap", i));
    }

    @Test
    void remembersTheLatestUsesAndForgetsTheRest() {
        long[] nonces = new Random(1).longs(3L * NonceLog.MIN_USES).toArray();
        NonceLog log = new NonceLog();
        for (int i = 0; i < nonces.length; i++) {
            assertEquals(i, log.putIfAbsent(nonces[i], use(i)).moment().packet());
        }
        NonceLog.Use again = use(0);
        for (int i = nonces.length - NonceLog.MIN_USES; i < nonces.length; i++) {
            assertEquals(use(i), log.putIfAbsent(nonces[i], again));
        }
        assertEquals(again, log.putIfAbsent(nonces[0], again));
    }
}

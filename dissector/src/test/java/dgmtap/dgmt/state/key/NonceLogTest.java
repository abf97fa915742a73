package dgmtap.dgmt.state.key;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import org.junit.jupiter.api.Test;

class NonceLogTest {
    @Test
    void remembersTheLatestUsesAndForgetsTheRest() {
        long[] nonces = new Random(1).longs(3L * NonceLog.MIN_USES).toArray();
        NonceLog log = new NonceLog();
        for (int i = 0; i < nonces.length; i++) {
            assertEquals(
                    i,
                    log.putIfAbsent(nonces[i], new NonceLog.Use(-i, i, i % 3 == 0 ? null : i % 3 + ".pcap"))
                            .packet());
        }
        NonceLog.Use again = new NonceLog.Use(0, 0, null);
        for (int i = nonces.length - NonceLog.MIN_USES; i < nonces.length; i++) {
            assertEquals(
                    new NonceLog.Use(-i, i, i % 3 == 0 ? null : i % 3 + ".pcap"), log.putIfAbsent(nonces[i], again));
        }
        assertEquals(again, log.putIfAbsent(nonces[0], again));
    }
}

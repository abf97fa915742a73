package dgmtap.reply;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.stream.Moment;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class PendingRequestsTest {
    private static final Duration TIMEOUT = Duration.ofSeconds(10);

    private final PendingRequests<String, String> pending = new PendingRequests<>(3);

    private static Moment second(long second) {
        return new Moment(Duration.ofSeconds(second).toNanos(), 1);
    }

    @Test
    void aReplyBelongsToTheOldestRequestOfItsKind() {
        pending.addExcused("join", "first");
        pending.addExcused("list", "second");
        pending.addExcused("list", "third");
        assertThat(pending.count("list")).isEqualTo(2);
        assertThat(pending.removeOldest("list")).isEqualTo("second");
        assertThat(pending.removeOldest("leave")).isNull();
        pending.removeIf("first"::equals);
        assertThat(pending.contains("join")).isFalse();
    }

    @Test
    void aRequestExpiresOnceAndStillTakesALateReply() {
        pending.add("join", "first", second(0), TIMEOUT);
        pending.add("join", "second", second(5), TIMEOUT);
        assertThat(pending.expire(second(10))).isEmpty();
        assertThat(pending.expire(second(11))).containsExactly("first");
        assertThat(pending.expire(second(12), request -> true)).containsExactly("second");
        assertThat(pending.removeOldest("join")).isEqualTo("first");
    }

    @Test
    void excusedRequestsNeverExpire() {
        pending.add("leave", "first", second(0), TIMEOUT);
        pending.excuseAll();
        pending.add("join", "second", second(0), TIMEOUT);
        pending.add("list", "third", second(0), TIMEOUT);
        pending.excuse("join");
        assertThat(pending.expire(second(99))).containsExactly("third");
    }

    @Test
    void theOldestAreDroppedBeyondTheCountOrTheWeight() {
        PendingRequests<String, String> small = new PendingRequests<>(2, 4, String::length);
        small.addExcused("join", "a");
        small.addExcused("join", "b");
        assertThat(small.hasOverflowed()).isFalse();
        small.addExcused("join", "heavy");
        assertThat(small.hasOverflowed()).isTrue();
        assertThat(small.removeOldest("join")).isEqualTo("b");
        small.addExcused("join", "c");
        assertThat(small.removeOldest("join")).isEqualTo("c");
    }
}

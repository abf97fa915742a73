package dgmtap.dgmt.state.lobby;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class NewestIndexTest {
    @Test
    void anIndexGivesTheNewestAndThenThoseThatTheyHid() {
        NewestIndex<String, Long> index = new NewestIndex<>(value -> value);
        LongStream.rangeClosed(0, NewestIndex.MAX_RESULTS).forEach(value -> index.add("key", value));

        assertThat(index.get("key")).hasSize(NewestIndex.MAX_RESULTS).endsWith(2L, 1L);
        index.remove("key", 1L);
        assertThat(index.get("key")).endsWith(2L, 0L);
    }
}

package dgmtap.cli.listing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RowQueueTest {
    private final List<String> written = new ArrayList<>();
    private final RowQueue queue = new RowQueue(written::add);

    @Test
    void writesRowsInOrderWhicheverThreadMakesThem() {
        List<String> rows = IntStream.range(0, 3000).mapToObj(String::valueOf).toList();
        for (String row : rows) {
            if (row.endsWith("777")) {
                queue.writeNow(() -> row);
            } else {
                queue.add(() -> row, 100);
            }
        }
        queue.writeAll();

        assertThat(written).isEqualTo(rows);
    }

    @Test
    void holdsAtMostTwoBatchesAndNoLargeRow() {
        for (int count = 1; count <= 20; count++) {
            queue.add(() -> "half", RowQueue.MAX_BATCH_BYTES / 2);
            assertThat(count - written.size()).isLessThan(4);
        }
        queue.add(() -> "large", RowQueue.MAX_BATCH_BYTES + 1);

        assertThat(written).hasSize(21).endsWith("large");
    }
}

package dgmtap.extract;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class EvidenceSearchTest {
    private static final Set<Long> WANTED = Set.of(5L);
    private static final List<Set<Long>> CANDIDATES =
            List.of(WANTED, LongStream.range(0, 1000).boxed().collect(Collectors.toSet()));

    @Test
    void onlyTheEvidenceIsAdded() throws IOException {
        assertThat(EvidenceSearch.find(WANTED, CANDIDATES, 40, kept -> kept.containsAll(Set.of(3L, 777L))))
                .containsExactlyInAnyOrder(3L, 5L, 777L);
    }

    @Test
    void aSearchThatIsCutShortStillPasses() throws IOException {
        assertThat(EvidenceSearch.find(WANTED, CANDIDATES, 2, kept -> kept.contains(777L)))
                .contains(5L, 777L)
                .hasSize(500);
    }

    @Test
    void noCandidateMayPass() throws IOException {
        assertThat(EvidenceSearch.find(WANTED, CANDIDATES, 40, kept -> false)).isNull();
    }
}

package dgmtap.library;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;

/**
 * Holds the packages that are exported to everyone to {@code released-api.txt}. A line of that file is a promise to
 * users, so lines are only ever added.
 */
class ReleasedApiTest {
    private static final Path FILE = Path.of(System.getProperty("dgmtap.root"), "dissector", "released-api.txt");

    private final SortedSet<String> current = ApiSignatures.ofModuleOf(Dissector.class);
    private final List<String> released = Files.readAllLines(FILE);

    ReleasedApiTest() throws Exception {}

    @Test
    void nothingThatWasReleasedIsRemovedOrChanged() {
        assertThat(released)
                .isNotEmpty()
                .filteredOn(line -> !current.contains(line))
                .isEmpty();
    }

    @Test
    void noReleasedTypeGainsAMethodThatPluginsWouldHaveToImplement() {
        assertThat(current)
                .filteredOn(line -> !released.contains(line) && ApiSignatures.isAbstractMethod(line))
                .filteredOn(line -> released.stream().anyMatch(old -> old.startsWith(ApiSignatures.typeOf(line) + ":")))
                .isEmpty();
    }

    @Test
    void additionsAreListedSoThatTheyShowInReview() throws Exception {
        if (System.getProperty("dgmtap.update") != null) {
            SortedSet<String> all = new TreeSet<>(released);
            all.addAll(current);
            Files.writeString(FILE, String.join("\n", all) + "\n");
        }

        current.removeAll(Files.readAllLines(FILE));
        assertThat(current)
                .as("to release the additions, run mvn verify -Ddgmtap.update")
                .isEmpty();
    }
}

package dgmtap.screen.pane;

import static org.assertj.core.api.Assertions.assertThat;

import com.googlecode.lanterna.TextCharacter;
import dgmtap.bytes.Bytes;
import dgmtap.finding.Severity;
import dgmtap.screen.ScreenDriver;
import dgmtap.terminal.Area;
import dgmtap.terminal.TerminalCapabilities;
import dgmtap.terminal.View;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ByteMarksTest {
    private static final int SIGN_COLUMN = 5;

    @ParameterizedTest
    @ValueSource(ints = {0, 8, 256})
    void everyCombinationOfMarksLooksDifferent(int colourCount) throws IOException {
        for (Severity severity : Severity.values()) {
            List<ByteMarks> combinations = IntStream.range(0, 16)
                    .mapToObj(bits -> marks(bits, severity))
                    .toList();

            assertThat(drawn(combinations, colourCount)).doesNotHaveDuplicates();
        }
    }

    /** Bold is hard to see on many terminals, and not everybody can tell colours apart. */
    @ParameterizedTest
    @ValueSource(ints = {0, 8, 256})
    void noSingleMarkRestsOnBoldOrColour(int colourCount) throws IOException {
        List<ByteMarks> singles = IntStream.of(0, 1, 2, 4, 8)
                .mapToObj(bits -> marks(bits, Severity.NOTE))
                .toList();

        assertThat(drawn(singles, colourCount))
                .map(cells -> List.of(
                        cells.get(0).getCharacterString(),
                        cells.get(1).isReversed(),
                        cells.get(1).isUnderlined()))
                .doesNotHaveDuplicates();
    }

    @ParameterizedTest
    @ValueSource(ints = {8, 256})
    void noTwoMarksShareAColourAndTheSelectionKeepsItsOwn(int colourCount) throws IOException {
        List<ByteMarks> singles = new ArrayList<>(List.of(marks(1, null), marks(2, null), marks(8, null)));
        for (Severity severity : Severity.values()) {
            singles.add(marks(4, severity));
            assertThat(drawn(List.of(marks(1, null), marks(1 | 4, severity), marks(4, severity)), colourCount))
                    .map(cells -> cells.get(1).getForegroundColor())
                    .satisfies(colours ->
                            assertThat(colours.get(1)).isEqualTo(colours.get(0)).isNotEqualTo(colours.get(2)));
        }
        assertThat(drawn(singles, colourCount))
                .map(cells -> cells.get(1).getForegroundColor())
                .doesNotHaveDuplicates();
    }

    private static ByteMarks marks(int bits, Severity severity) {
        return new ByteMarks((bits & 1) != 0, (bits & 2) != 0, (bits & 4) != 0 ? severity : null, (bits & 8) != 0);
    }

    /** Draws one byte for each of the marks, and returns the cells of its sign and its first digit. */
    private static List<List<TextCharacter>> drawn(List<ByteMarks> all, int colourCount) throws IOException {
        View view = new View() {
            @Override
            public void draw(Area screen) {
                for (int y = 0; y < all.size(); y++) {
                    ByteMarks marks = all.get(y);
                    new HexRows(Bytes.fromHex("4d"), any -> marks, -1, any -> {}).draw(screen.row(y), 0);
                }
            }

            @Override
            public void press(String key) {}

            @Override
            public boolean isChanging() {
                return false;
            }

            @Override
            public boolean isDone() {
                return false;
            }
        };
        ScreenDriver driver = new ScreenDriver(view, new TerminalCapabilities(true, colourCount));
        return IntStream.range(0, all.size())
                .mapToObj(y -> driver.cells(y).skip(SIGN_COLUMN).limit(2).toList())
                .toList();
    }
}

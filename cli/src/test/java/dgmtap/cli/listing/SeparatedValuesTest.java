package dgmtap.cli.listing;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.filter.OutputField.Occurrence;
import dgmtap.stream.Moment;
import java.util.List;
import org.junit.jupiter.api.Test;

class SeparatedValuesTest {
    private static String row(boolean isCsv, Occurrence... cell) {
        return new SeparatedValues(List.of("a"), isCsv, List.of())
                .row(List.of(List.of(cell)), new Moment(0, 1), null)
                .stripTrailing();
    }

    private static Occurrence text(String text) {
        return new Occurrence(text, false);
    }

    @Test
    void textCannotBecomeAFormula() {
        assertThat(row(true, text("=1+1"))).isEqualTo("\"'=1+1\"");
        assertThat(row(true, text(" @SUM(1)"))).isEqualTo("\"' @SUM(1)\"");
        assertThat(row(true, text("a;-1"), text("+2"))).isEqualTo("\"a;'-1,'+2\"");
        assertThat(row(true, text("\t=1\r\n\"x\""))).isEqualTo("\"\\t=1\\r\\n\"\"x\"\"\"");
    }

    @Test
    void aNegativeNumberStaysANumber() {
        assertThat(row(true, new Occurrence("-5", true))).isEqualTo("-5");
    }

    @Test
    void textCannotAddARowOrAColumnOrControlATerminal() {
        assertThat(row(false, text("a\tb\n\u001b[2J"))).isEqualTo("a\\tb\\n\\x1b[2J");
    }
}

package dgmtap.cli.explain;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.bytes.ByteRange;
import dgmtap.bytes.Bytes;
import dgmtap.cli.console.Printer;
import dgmtap.cli.console.Style;
import java.io.StringWriter;
import java.util.BitSet;
import org.junit.jupiter.api.Test;

class HexExcerptTest {
    private final BitSet hidden = new BitSet();

    private String print(Bytes frame, ByteRange marked, int columns, boolean colour) {
        StringWriter text = new StringWriter();
        new HexExcerpt(new Printer(text, colour, columns), frame, hidden, marked).print(Style.BAD, '^');
        return text.toString();
    }

    @Test
    void marksTheRangeAndShowsNeitherControlCharactersNorHiddenBytes() {
        hidden.set(4, 6);

        assertThat(print(Bytes.utf8("a\033[2pw"), new ByteRange(1, 3), 40, false)
                        .lines())
                .containsExactly(
                        "       0  61 1b 5b 32 ** **        a.[2**",
                        "             ^^^^^",
                        "          ** may be a password");
    }

    @Test
    void missingBytesAreMarkedJustAfterTheFrame() {
        assertThat(print(Bytes.utf8("12345678"), new ByteRange(8, 12), 40, false)
                        .lines())
                .containsExactly("       0  31 32 33 34 35 36 37 38  12345678", "       8", "          ^^");
    }

    @Test
    void aHugeRangeTakesFourRowsOf80Columns() {
        String text = print(Bytes.wrap(new byte[2_000_000]), new ByteRange(3, 2_000_000), 80, false);

        assertThat(text.lines()).hasSize(9).allMatch(line -> line.length() <= 80);
        assertThat(text).contains("… 1,999,936 more bytes", " 1999984  00");
    }

    @Test
    void colourChangesNoText() {
        Bytes frame = Bytes.wrap(new byte[40]);
        String coloured = print(frame, new ByteRange(14, 18), 80, true);

        assertThat(coloured).contains("\033[1;31m 00 00\033[0m");
        assertThat(coloured.replaceAll("\033\\[[\\d;]+m", ""))
                .isEqualTo(print(frame, new ByteRange(14, 18), 80, false));
    }
}

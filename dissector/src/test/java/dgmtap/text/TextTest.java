package dgmtap.text;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TextTest {
    @Test
    void controlsAndBidiMarksAreEscaped() {
        assertThat(Sanitiser.clean("a\033[31m\r\n\0\u007f\u009b\u200f\u202e\u2066\ud800"))
                .isEqualTo("a\\x1b[31m\\r\\n\\x00\\x7f\\x9b\\u200f\\u202e\\u2066\\ud800");
    }

    @Test
    void accentsCjkAndEmojiStay() {
        assertThat(Sanitiser.clean("Émilie 日本語 שלום 👩‍💻")).isEqualTo("Émilie 日本語 שלום 👩‍💻");
    }

    @Test
    void quotedTextCannotPassForAnEscape() {
        assertThat(Sanitiser.quote("\\n\"\n")).isEqualTo("\"\\\\n\\\"\\n\"");
    }

    @ParameterizedTest
    @CsvSource({"ab, 'ab   '", "日本, '日本 '", "日本語, 日本…", "a日本語, 'a日… '", "e\u0301🎮, 'e\u0301🎮  '"})
    void textIsFittedByColumnsRatherThanCharacters(String text, String fitted) {
        assertThat(Columns.fit(text, 5)).isEqualTo(fitted);
    }

    @Test
    void wrapsAtSpaces() {
        assertThat(Columns.wrap("aa bb 日本 longer", 5)).containsExactly("aa bb", "日本", "longer");
    }
}

package dgmtap.text;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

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
}

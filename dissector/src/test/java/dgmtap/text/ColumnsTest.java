package dgmtap.text;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ColumnsTest {
    @ParameterizedTest
    @ValueSource(
            strings = {"⏰", "⏳", "♈", "♿", "⚓", "⛔", "❗", "➕", "⬛", "⭕", "🀄", "🆗", "🈚", "日", "🎮", "🇨🇦", "👍🏽"})
    void wideSymbolsTakeTwoColumns(String symbol) {
        assertThat(Columns.width(symbol)).isEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"a", "é", "e\u0301", "я", "…", "→", "▶", "█", "✓", "🌡"})
    void narrowSymbolsTakeOneColumn(String symbol) {
        assertThat(Columns.width(symbol)).isEqualTo(1);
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

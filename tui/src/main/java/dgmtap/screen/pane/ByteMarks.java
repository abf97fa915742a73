package dgmtap.screen.pane;

import dgmtap.finding.Severity;
import dgmtap.terminal.CellStyle;
import dgmtap.terminal.Colour;
import org.jspecify.annotations.Nullable;

/**
 * The marks on one byte of a hex dump. Each has its own attribute or sign, so that they can be told apart without
 * colour, also where they overlap.
 *
 * @param isSelected whether it is in the selected field, which is reversed and never coloured
 * @param isSigned whether the signature covers it, which underlines it
 * @param finding the severity of a finding that points at it, which makes it bold and puts {@code !} before it
 * @param isHighlighted whether it matches the search or differs in a comparison, which puts {@code *} before it
 */
record ByteMarks(
        boolean isSelected, boolean isSigned, @Nullable Severity finding, boolean isHighlighted) {
    static final CellStyle HIGHLIGHT = CellStyle.of(Colour.PURPLE);

    /** Returns the style of the byte's digits. */
    CellStyle style() {
        CellStyle style = isSelected ? CellStyle.PLAIN.reversed() : signStyle();
        style = finding != null ? style.bold() : style;
        return isSigned ? style.underlined() : style;
    }

    /** Returns the character before the digits. */
    String sign() {
        return isHighlighted ? "*" : finding != null ? "!" : " ";
    }

    CellStyle signStyle() {
        if (finding != null) {
            return StatusLabel.of(finding).style().bold();
        }
        return isHighlighted ? HIGHLIGHT : isSigned ? CellStyle.GOOD : CellStyle.PLAIN;
    }
}

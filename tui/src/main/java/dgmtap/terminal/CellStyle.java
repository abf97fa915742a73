package dgmtap.terminal;

/** The colours and attributes of a cell. The methods return a changed copy. */
public record CellStyle(
        Colour foreground, Colour background, boolean isBold, boolean isUnderlined, boolean isReversed) {
    public static final CellStyle PLAIN = of(Colour.DEFAULT);
    public static final CellStyle STRONG = PLAIN.bold();
    public static final CellStyle FAINT = of(Colour.GREY);
    public static final CellStyle GOOD = of(Colour.GREEN);
    public static final CellStyle WARNING = of(Colour.YELLOW).bold();
    public static final CellStyle BAD = of(Colour.RED).bold();
    public static final CellStyle ACCENT = of(Colour.BLUE);

    public static CellStyle of(Colour foreground) {
        return new CellStyle(foreground, Colour.DEFAULT, false, false, false);
    }

    public CellStyle bold() {
        return new CellStyle(foreground, background, true, isUnderlined, isReversed);
    }

    public CellStyle underlined() {
        return new CellStyle(foreground, background, isBold, true, isReversed);
    }

    public CellStyle reversed() {
        return new CellStyle(foreground, background, isBold, isUnderlined, true);
    }

    public CellStyle withBackground(Colour other) {
        return new CellStyle(foreground, other, isBold, isUnderlined, isReversed);
    }
}

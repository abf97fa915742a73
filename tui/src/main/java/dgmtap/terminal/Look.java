package dgmtap.terminal;

/** How a cell is drawn. */
public record Look(Colour ink, Colour paper, boolean isBold, boolean isUnderlined, boolean isReversed) {
    public static final Look PLAIN = of(Colour.DEFAULT);
    public static final Look STRONG = PLAIN.bold();
    public static final Look FAINT = of(Colour.GREY);
    public static final Look GOOD = of(Colour.GREEN);
    public static final Look WARNING = of(Colour.YELLOW).bold();
    public static final Look BAD = of(Colour.RED).bold();
    public static final Look ACCENT = of(Colour.BLUE);

    public static Look of(Colour ink) {
        return new Look(ink, Colour.DEFAULT, false, false, false);
    }

    public Look bold() {
        return new Look(ink, paper, true, isUnderlined, isReversed);
    }

    public Look underlined() {
        return new Look(ink, paper, isBold, true, isReversed);
    }

    public Look reversed() {
        return new Look(ink, paper, isBold, isUnderlined, true);
    }

    public Look on(Colour other) {
        return new Look(ink, other, isBold, isUnderlined, isReversed);
    }
}

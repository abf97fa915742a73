package dgmtap.cli.console;

import dgmtap.finding.Severity;

/** The colours and weights of printed text. They are legible on light and dark terminals. */
public enum Style {
    PLAIN(""),
    STRONG("1"),
    FAINT("2"),
    GOOD("32"),
    WARNING("33"),
    BAD("1;31"),
    NAME("36");

    private final String code;

    Style(String code) {
        this.code = code;
    }

    public static Style of(Severity severity) {
        return switch (severity) {
            case ERROR -> BAD;
            case WARNING -> WARNING;
            case NOTE -> NAME;
        };
    }

    String paint(String text) {
        return this == PLAIN || text.isBlank() ? text : "\033[" + code + "m" + text + "\033[0m";
    }
}

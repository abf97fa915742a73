package dgmtap.cli.output;

import dgmtap.cli.options.Choice;

/** The formats in which {@code check} reports. */
public enum CheckFormat {
    TEXT,
    JSON,
    JUNIT,
    HTML;

    public static final class Converter extends Choice<CheckFormat> {
        Converter() {
            super(CheckFormat.class);
        }
    }
}

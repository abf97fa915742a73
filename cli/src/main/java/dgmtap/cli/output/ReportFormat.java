package dgmtap.cli.output;

import dgmtap.cli.options.Choice;

/** The formats in which {@code probe} reports. */
public enum ReportFormat {
    TEXT,
    JSON,
    JUNIT;

    public static final class Converter extends Choice<ReportFormat> {
        Converter() {
            super(ReportFormat.class);
        }
    }
}

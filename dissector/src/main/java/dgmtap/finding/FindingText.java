package dgmtap.finding;

import dgmtap.bytes.ByteRange;

/** The parts of a finding as prose. */
public final class FindingText {
    private FindingText() {}

    /** The message, with what was expected and found unless it says so itself. */
    public static String body(Finding finding) {
        String expected = finding.expected();
        String found = finding.found();
        String message = finding.message();
        boolean isSaid = expected == null || found == null || message.contains(expected);
        return isSaid ? message : message + " (expected " + expected + ", found " + found + ")";
    }

    public static String location(Finding finding) {
        ByteRange range = finding.range();
        return "packet " + finding.place().moment().packet()
                + (range == null ? "" : (range.byteCount() > 1 ? ", bytes " : ", byte ") + range)
                + (finding.section().isEmpty() ? "" : ", §" + finding.section());
    }
}

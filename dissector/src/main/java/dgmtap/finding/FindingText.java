package dgmtap.finding;

import dgmtap.bytes.ByteRange;

/** Formats the parts of a finding for people. The results may contain unescaped text from the wire. */
public final class FindingText {
    private FindingText() {}

    /** Returns the message, followed by the expected and found values unless it already contains the expected one. */
    public static String body(Finding finding) {
        String expected = finding.expected();
        String found = finding.found();
        String message = finding.message();
        boolean isSaid = expected == null || found == null || message.contains(expected);
        return isSaid ? message : message + " (expected " + expected + ", found " + found + ")";
    }

    /** Returns a range for use in a sentence, with both ends included: {@code 7 to 10}, or {@code 7}. */
    public static String span(ByteRange range) {
        return range.start() + (range.byteCount() > 1 ? " to " + (range.end() - 1) : "");
    }

    /** Returns the packet, and the bytes and section where known: {@code packet 12, bytes 7-10, §3.1}. */
    public static String location(Finding finding) {
        ByteRange range = finding.range();
        return finding.place().moment().packetName()
                + (range == null ? "" : (range.byteCount() > 1 ? ", bytes " : ", byte ") + range)
                + (finding.section().isEmpty() ? "" : ", §" + finding.section());
    }
}

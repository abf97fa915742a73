package dgmtap.fold;

import dgmtap.finding.CommonRules;
import dgmtap.finding.Evidence;
import dgmtap.finding.Finding;
import dgmtap.finding.Place;
import dgmtap.finding.Rule;
import dgmtap.stream.Connection;
import dgmtap.stream.Moment;
import dgmtap.stream.Route;
import dgmtap.text.Words;

/** Words the findings about copies. They are about the capture, so they have no connection and no culprit. */
final class FoldFindings {
    private static final int MAX_SHOWN_BYTES = 16;

    private FoldFindings() {}

    static Finding folded(Comparison comparison) {
        String message = name(comparison.copy.connection) + " is a copy of " + name(comparison.original.connection)
                + ", from the other side of a " + (comparison.isNat ? "NAT" : "relay")
                + ". The two were folded, and are checked once";
        return of(CommonRules.COPIES_FOLDED, comparison.copy.first().moment(), message);
    }

    static Finding folded(Route original, Route copy, Moment moment) {
        String message = "UDP " + name(copy) + " is a copy of " + name(original)
                + ", from the other side of a NAT. The two were folded, and are checked once";
        return of(CommonRules.COPIES_FOLDED, moment, message).about("UDP");
    }

    /** Describes how the first {@code byteCount} bytes of two chunks differ. */
    static Finding changed(Chunk sent, Chunk forwarded, int byteCount, int changedCount) {
        int start = 0;
        while (sent.bytes().u8(start) == forwarded.bytes().u8(start)) {
            start++;
        }
        int end = Math.min(byteCount, start + MAX_SHOWN_BYTES);
        while (sent.bytes().u8(end - 1) == forwarded.bytes().u8(end - 1)) {
            end--;
        }
        String message = "a relay changed " + Words.count(changedCount, "byte") + ": "
                + sent.moment().packetName() + " has "
                + sent.bytes().slice(start, end).hex() + " where "
                + forwarded.moment().packetName() + " has "
                + forwarded.bytes().slice(start, end).hex()
                + ". The bytes are checked as they were sent";
        return of(CommonRules.COPIES_DIFFER, forwarded.moment(), message)
                .about("changed")
                .citing(Evidence.ofPacket("as it was sent", sent.moment()));
    }

    static Finding separated(Comparison comparison, Moment moment) {
        String message = name(comparison.copy.connection) + " stops being a copy of "
                + name(comparison.original.connection) + ". The rest of it is checked as a connection of its own";
        return of(CommonRules.COPIES_DIFFER, moment, message);
    }

    private static Finding of(Rule rule, Moment moment, String message) {
        return Finding.of(rule, new Place(moment, null, null), null, message);
    }

    private static String name(Connection connection) {
        return name(new Route(connection.initiator(), connection.acceptor()));
    }

    private static String name(Route route) {
        return route.source() + " > " + route.destination();
    }
}

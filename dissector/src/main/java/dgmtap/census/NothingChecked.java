package dgmtap.census;

import dgmtap.bytes.Bytes;
import dgmtap.finding.CommonRules;
import dgmtap.finding.Finding;
import dgmtap.finding.Place;
import dgmtap.stream.Moment;
import dgmtap.text.Words;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Words the finding for an input without messages: what was there, and what to try. */
public final class NothingChecked {
    private static final int MAX_LISTED_PORTS = 3;
    private static final String WRONG_PLACE = " Check the interface and the capture filter: programs on one host talk"
            + " over loopback, which tcpdump -i any includes.";

    private static final Pattern TLS_RECORD = Pattern.compile("[\\x14-\\x17]\\x03[\\x00-\\x04]");
    private static final Pattern HTTP_START =
            Pattern.compile("HTTP/1\\.[01] |(GET|HEAD|POST|PUT|DELETE|OPTIONS|PATCH|PRI) [/*]");

    private NothingChecked() {}

    /** Returns the finding. {@code ports} has the busiest first. */
    public static Finding finding(
            long packetCount, long connectionCount, List<UndecodedPort> ports, Suggestions suggestions) {
        Moment moment = ports.isEmpty()
                ? new Moment(0, Math.min(1, packetCount))
                : ports.get(0).first();
        String message = "nothing was checked: " + reason(packetCount, connectionCount, ports, suggestions);
        return Finding.of(CommonRules.NOTHING_CHECKED, new Place(moment, null, null), null, message);
    }

    private static String reason(
            long packetCount, long connectionCount, List<UndecodedPort> ports, Suggestions suggestions) {
        if (packetCount == 0) {
            return "there are no packets." + WRONG_PLACE;
        }
        String traffic = Words.count(packetCount, "packet") + " with " + Words.count(connectionCount, "TCP connection");
        if (ports.isEmpty()) {
            return connectionCount == 0
                    ? "no TCP or UDP payload was read from " + Words.count(packetCount, "packet") + "." + WRONG_PLACE
                    : "there is no payload in " + traffic + ". Check that the server accepts connections, and that"
                            + " the capture runs while the programs talk.";
        }
        String listed = ports.stream()
                .limit(MAX_LISTED_PORTS)
                .map(NothingChecked::describe)
                .collect(
                        Collectors.joining(", ", ports.size() > MAX_LISTED_PORTS ? "Busiest ports: " : "Ports: ", "."));
        long captured = ports.stream().mapToLong(UndecodedPort::byteCount).sum();
        long missing = ports.stream().mapToLong(UndecodedPort::missingByteCount).sum();
        if (missing > captured) {
            return (captured == 0 ? "only the headers" : "little more than the headers") + " of " + traffic
                    + " were captured, as with a short snapshot length. " + listed
                    + " Capture whole packets: tcpdump -s 0.";
        }
        return "no message of a known protocol was found in " + traffic + ". " + listed + " "
                + suggestions.advice(ports).orElseGet(() -> advice(ports));
    }

    private static String advice(List<UndecodedPort> ports) {
        return ports.stream()
                .filter(port -> !looksLike(TLS_RECORD, port) && !looksLike(HTTP_START, port))
                .findFirst()
                .map(port -> "If the capture began late or the first bytes are wrong, name the protocol: --decode-as "
                        + port.port() + "=PROTOCOL. For a protocol of your own, use --plugin.")
                .orElse(
                        ports.stream().anyMatch(port -> looksLike(TLS_RECORD, port))
                                ? "TLS cannot be read: capture where the traffic is not encrypted."
                                : WRONG_PLACE.strip());
    }

    private static String describe(UndecodedPort port) {
        String look = looksLike(TLS_RECORD, port)
                ? ", looks like TLS"
                : looksLike(HTTP_START, port) ? ", looks like HTTP" : "";
        return port.name() + " (" + Words.count(port.byteCount() + port.missingByteCount(), "byte") + look + ")";
    }

    private static boolean looksLike(Pattern start, UndecodedPort port) {
        return !port.isUdp() && (startsWith(port.fromClient(), start) || startsWith(port.fromServer(), start));
    }

    private static boolean startsWith(Bytes bytes, Pattern start) {
        return start.matcher(bytes.latin1()).lookingAt();
    }
}

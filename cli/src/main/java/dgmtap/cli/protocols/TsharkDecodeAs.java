package dgmtap.cli.protocols;

import dgmtap.cli.console.Failure;
import dgmtap.text.Sanitiser;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Translates the values of tshark's {@code -d} into those of {@code --decode-as}. */
final class TsharkDecodeAs {
    private static final Pattern RULE =
            Pattern.compile("\\s*(tcp|udp)\\.port\\s*==?\\s*(\\d{1,5})(?:([-:])(\\d{1,5}))?\\s*,\\s*(\\S+)\\s*");

    private TsharkDecodeAs() {}

    /** Returns one value for each port of a rule, which has a port, FIRST-LAST or FIRST:COUNT. */
    static Stream<String> translate(String text) {
        Matcher rule = RULE.matcher(text);
        if (!rule.matches()) {
            throw new Failure("-d takes a port and a protocol, as in tcp.port==7000,dgmt or udp.port==7000-7010,rtype,"
                    + " not " + Sanitiser.quote(text));
        }
        int first = Integer.parseInt(rule.group(2));
        int second = rule.group(4) == null ? first : Integer.parseInt(rule.group(4));
        int last = ":".equals(rule.group(3)) ? first + second - 1 : second;
        if (last < first || last > 0xFFFF) {
            throw new Failure("-d " + text + ": ports must be 0 to 65535, and a range must hold at least one");
        }
        return IntStream.rangeClosed(first, last).mapToObj(port -> rule.group(1) + "/" + port + "=" + rule.group(5));
    }
}

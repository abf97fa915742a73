package dgmtap.finding;

import dgmtap.bytes.ByteRange;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One breach of one rule. Its texts may hold names and text from the wire, so they need sanitising to be shown.
 *
 * @param culprit who is at fault; null if nobody is
 * @param topic tells causes apart within one code, so that repeats are counted but no second cause is hidden
 * @param range bytes of the frame, counted from its first
 */
public record Finding(
        String code,
        Severity severity,
        Place place,
        @Nullable String culprit,
        String message,
        String topic,
        String section,
        @Nullable ByteRange range,
        @Nullable String expected,
        @Nullable String found) {

    public static Finding of(Rule rule, Place place, @Nullable String culprit, String message) {
        return new Finding(rule.code(), rule.severity(), place, culprit, message, "", rule.section(), null, null, null);
    }

    /** The code of a protocol has thrown. */
    public static Finding ofFailure(String protocol, Throwable bug, Place place) {
        String where = Stream.of(bug.getStackTrace())
                .filter(frame -> !frame.getClassName().matches("(java|jdk|dgmtap\\.(bytes|field|simple))\\..*"))
                .map(frame -> " at " + frame)
                .findFirst()
                .orElse("");
        return of(CommonRules.PLUGIN_FAILED, place, null, "the code for " + protocol + " threw " + bug + where)
                .about(protocol + bug.getClass());
    }

    public Finding blaming(@Nullable String culprit) {
        return new Finding(code, severity, place, culprit, message, topic, section, range, expected, found);
    }

    public Finding about(String topic) {
        return new Finding(code, severity, place, culprit, message, topic, section, range, expected, found);
    }

    public Finding inSection(String section) {
        return new Finding(code, severity, place, culprit, message, topic, section, range, expected, found);
    }

    public Finding at(@Nullable ByteRange range) {
        return new Finding(code, severity, place, culprit, message, topic, section, range, expected, found);
    }

    public Finding comparing(Object expected, Object found) {
        return new Finding(
                code, severity, place, culprit, message, topic, section, range, expected.toString(), found.toString());
    }
}

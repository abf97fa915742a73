package dgmtap.finding;

import dgmtap.bytes.ByteRange;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One violation of one rule. Create it with {@link #of}, and add details with the methods that return a changed copy.
 *
 * <p>Its texts may contain text from the wire, so escape control characters before printing them.
 *
 * @param code the code of the {@link Rule}
 * @param severity how serious it is
 * @param place where in the traffic it lies
 * @param culprit the name of the party at fault; null if nobody is
 * @param message what happened, as a sentence without a full stop
 * @param topic separates different causes within one code: the summary merges findings with the same code, culprit and
 *     topic
 * @param section the section of the specification; empty if there is none
 * @param range the bytes at fault, counted from the first byte of the frame; null if there are none
 * @param expected what the rule requires; null if nothing was compared
 * @param found what the traffic has instead; null if nothing was compared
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

    /** Returns a finding with the rule's code, severity and section, and no topic, range or comparison. */
    public static Finding of(Rule rule, Place place, @Nullable String culprit, String message) {
        return new Finding(rule.code(), rule.severity(), place, culprit, message, "", rule.section(), null, null, null);
    }

    /**
     * Returns the {@code plugin-failed} finding for an exception from a protocol's code. Its message names the first
     * stack frame that lies outside the JDK and dgmtap's decoding classes.
     */
    public static Finding ofFailure(String protocol, Throwable bug, Place place) {
        String where = Stream.of(bug.getStackTrace())
                .filter(frame -> !frame.getClassName().matches("(java|jdk|dgmtap\\.(bytes|field|simple))\\..*"))
                .map(frame -> " at " + frame)
                .findFirst()
                .orElse("");
        return of(CommonRules.PLUGIN_FAILED, place, null, "the code for " + protocol + " threw " + bug + where)
                .about(protocol + bug.getClass());
    }

    /** Returns a copy with this culprit, or with none for null. */
    public Finding blaming(@Nullable String culprit) {
        return new Finding(code, severity, place, culprit, message, topic, section, range, expected, found);
    }

    /** Returns a copy with this topic. */
    public Finding about(String topic) {
        return new Finding(code, severity, place, culprit, message, topic, section, range, expected, found);
    }

    /** Returns a copy that cites this section of the specification. */
    public Finding inSection(String section) {
        return new Finding(code, severity, place, culprit, message, topic, section, range, expected, found);
    }

    /** Returns a copy that points at these bytes of the frame, or at none for null. */
    public Finding at(@Nullable ByteRange range) {
        return new Finding(code, severity, place, culprit, message, topic, section, range, expected, found);
    }

    /** Returns a copy with what was expected and what was found, each converted by {@code toString}. */
    public Finding comparing(Object expected, Object found) {
        return new Finding(
                code, severity, place, culprit, message, topic, section, range, expected.toString(), found.toString());
    }
}

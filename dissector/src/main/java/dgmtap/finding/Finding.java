package dgmtap.finding;

import dgmtap.bytes.ByteRange;
import dgmtap.stream.Connection;
import java.util.List;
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
 * @param evidence the other messages that it rests on, the most telling first; at most {@link #MAX_EVIDENCE} are kept
 * @param connection the connection of its place. The analysis fills it in for a finding that no message carries, so
 *     that filters can test its addresses; otherwise it is null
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
        @Nullable String found,
        List<Evidence> evidence,
        @Nullable Connection connection) {
    /** The most links that one finding has. */
    public static final int MAX_EVIDENCE = 8;

    /** Creates a finding. The list of evidence is copied. */
    public Finding {
        evidence = List.copyOf(evidence.size() > MAX_EVIDENCE ? evidence.subList(0, MAX_EVIDENCE) : evidence);
    }

    /** Creates a finding that rests on no other message. */
    public Finding(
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
        this(code, severity, place, culprit, message, topic, section, range, expected, found, List.of(), null);
    }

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
        return new Finding(
                code, severity, place, culprit, message, topic, section, range, expected, found, evidence, connection);
    }

    /** Returns a copy that has the addresses of this connection, or none for null. */
    public Finding on(@Nullable Connection connection) {
        return new Finding(
                code, severity, place, culprit, message, topic, section, range, expected, found, evidence, connection);
    }

    /** Returns a copy with this topic. */
    public Finding about(String topic) {
        return new Finding(
                code, severity, place, culprit, message, topic, section, range, expected, found, evidence, connection);
    }

    /** Returns a copy that cites this section of the specification. */
    public Finding inSection(String section) {
        return new Finding(
                code, severity, place, culprit, message, topic, section, range, expected, found, evidence, connection);
    }

    /** Returns a copy that points at these bytes of the frame, or at none for null. */
    public Finding at(@Nullable ByteRange range) {
        return new Finding(
                code, severity, place, culprit, message, topic, section, range, expected, found, evidence, connection);
    }

    /** Returns a copy that also rests on this evidence. Null, and a link to the finding's own place, add nothing. */
    public Finding citing(@Nullable Evidence link) {
        return link == null || link.place().equals(place) ? this : citing(List.of(link));
    }

    /** Returns a copy that also rests on the whole message at {@code other}. Null adds nothing. */
    public Finding citing(String role, @Nullable Place other) {
        return other == null ? this : citing(Evidence.of(role, other));
    }

    /** Returns a copy that also rests on all of this evidence. */
    public Finding citing(List<Evidence> links) {
        List<Evidence> all =
                Stream.concat(evidence.stream(), links.stream()).distinct().toList();
        return new Finding(
                code, severity, place, culprit, message, topic, section, range, expected, found, all, connection);
    }

    /** Returns a copy with what was expected and what was found, each converted by {@code toString}. */
    public Finding comparing(Object expected, Object found) {
        return new Finding(
                code,
                severity,
                place,
                culprit,
                message,
                topic,
                section,
                range,
                expected.toString(),
                found.toString(),
                evidence,
                connection);
    }
}

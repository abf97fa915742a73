package dgmtap.filter;

import dgmtap.field.Field;
import dgmtap.finding.Finding;
import dgmtap.finding.Place;
import dgmtap.protocol.Message;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A message or a lone finding that a filter is tried on. A message's field tree is built once, and only if asked for.
 */
final class Candidate {
    private final @Nullable Message message;
    private final Place place;
    private final List<Finding> findings;
    private @Nullable List<Field> fields;

    Candidate(Message message) {
        this.message = message;
        this.place = message.frame().place();
        this.findings = message.findings();
    }

    Candidate(Place place, List<Finding> findings) {
        this.message = null;
        this.place = place;
        this.findings = findings;
    }

    Stream<Message> message() {
        return Stream.ofNullable(message);
    }

    Place place() {
        return place;
    }

    Stream<Finding> findings() {
        return findings.stream();
    }

    List<Field> fields() {
        if (fields == null) {
            fields = message == null ? List.of() : message.content().fields();
        }
        return fields;
    }
}

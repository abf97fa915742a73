package dgmtap.filter;

import dgmtap.field.Field;
import dgmtap.finding.Finding;
import dgmtap.finding.Place;
import dgmtap.protocol.Message;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a filter is evaluated on: a message, a finding without a message, or only a place. A message's field tree is
 * built on first use.
 */
final class FilterInput {
    private final @Nullable Message message;
    private final Place place;
    private final List<Finding> findings;
    private @Nullable List<Field> fields;

    FilterInput(Message message) {
        this.message = message;
        this.place = message.frame().place();
        this.findings = message.findings();
    }

    FilterInput(Place place, List<Finding> findings) {
        this.message = null;
        this.place = place;
        this.findings = findings;
    }

    /** Returns the message, or an empty stream if there is none. */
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

package dgmtap.filter;

import dgmtap.field.Field;
import dgmtap.finding.Finding;
import dgmtap.finding.Place;
import dgmtap.protocol.Message;
import dgmtap.stream.Connection;
import dgmtap.stream.Moment;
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
    private final @Nullable Connection connection;
    private final List<Finding> findings;
    private final @Nullable Moment start;
    private @Nullable List<Field> fields;

    FilterInput(Message message, @Nullable Moment start) {
        this.start = start;
        this.message = message;
        this.connection = null;
        this.place = message.frame().place();
        this.findings = message.findings();
    }

    FilterInput(Place place, @Nullable Connection connection, List<Finding> findings, @Nullable Moment start) {
        this.start = start;
        this.message = null;
        this.connection = connection;
        this.place = place;
        this.findings = findings;
    }

    /** Returns the message, or an empty stream if there is none. */
    Stream<Message> message() {
        return Stream.ofNullable(message);
    }

    /** Returns the connection of a finding without a message, if that is known. */
    Stream<Connection> connection() {
        return Stream.ofNullable(connection);
    }

    boolean isOf(String protocol) {
        return message != null && message.protocol().equals(protocol);
    }

    /** Returns the time since the first packet, or an empty stream if that packet is not known. */
    Stream<Long> nanosSinceStart() {
        return Stream.ofNullable(start).map(first -> place.moment().nanos() - first.nanos());
    }

    Place place() {
        return place;
    }

    Stream<Finding> findings() {
        return findings.stream();
    }

    /** Returns the field tree, or a part of it with all fields at this path. */
    List<Field> fieldsLeadingTo(String path) {
        return message != null && message.content() instanceof PrunableContent content
                ? content.fieldsLeadingTo(path)
                : fields();
    }

    List<Field> fields() {
        if (fields == null) {
            fields = message == null ? List.of() : message.content().fields();
        }
        return fields;
    }
}

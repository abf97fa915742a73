package dgmtap.proxy.rewrite;

import dgmtap.field.Field;
import dgmtap.field.Value;
import dgmtap.protocol.Content;
import dgmtap.protocol.Protocol;
import dgmtap.simple.SimpleProtocol;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Makes the rewriters for a protocol that has none of its own, such as a plug-in's. They relay the UDP traffic whose
 * port the server names.
 *
 * <p>Only the protocol's checks know which message names a port, and those run in the analysis. Waiting for them delays
 * a message, so this class works out which messages are worth the wait.
 */
public final class GenericRewriterFactory implements RewriterFactory {
    private static final int MAX_TYPES = 1000;

    final Protocol protocol;
    final boolean opensRelays;

    /** For each type that the checks have seen with a number that could be a port: whether it ever was one. */
    private final Map<String, Boolean> namesPortByType = new HashMap<>();

    /** With {@code opensRelays} false, frames are read only for faults and breakpoints. */
    public GenericRewriterFactory(Protocol protocol, boolean opensRelays) {
        this.protocol = protocol;
        // Only the checks of a SimpleProtocol can name a port.
        this.opensRelays = opensRelays && protocol instanceof SimpleProtocol;
    }

    @Override
    public Rewriter newRewriter(RewriterContext context) {
        return new GenericRewriter(this, context);
    }

    /**
     * Whether this message of the server's may name a port. It must have a number that could be one. That number's name
     * must contain "port", or the type must have named a port before, or not have been tried yet.
     */
    boolean mayNamePort(Content content) {
        List<Field> candidates = portCandidates(content.fields()).toList();
        return !candidates.isEmpty()
                && (namesPortByType.getOrDefault(content.type(), namesPortByType.size() < MAX_TYPES)
                        || candidates.stream()
                                .anyMatch(field ->
                                        field.name().toLowerCase(Locale.ROOT).contains("port")));
    }

    /** Takes the checks' answer for a message that {@link #mayNamePort} picked. */
    void learn(String type, boolean namedPort) {
        if (namesPortByType.size() < MAX_TYPES) {
            namesPortByType.merge(type, namedPort, Boolean::logicalOr);
        }
    }

    private static Stream<Field> portCandidates(List<Field> fields) {
        return fields.stream()
                .flatMap(field -> port(field) > 0
                        ? Stream.of(field)
                        : portCandidates(field.value().children()));
    }

    /** The field's value if it could be a port, else 0. */
    static int port(Field field) {
        return field.value() instanceof Value.Numeric value
                        && field.range().byteCount() >= 2
                        && value.number() > 0
                        && value.number() <= 0xFFFF
                ? (int) value.number()
                : 0;
    }
}

package dgmtap.described.message;

import static java.util.Objects.requireNonNull;

import dgmtap.bytes.Bytes;
import dgmtap.described.keys.ProtocolKeys;
import dgmtap.ksy.parse.Limits;
import dgmtap.ksy.parse.Parser;
import dgmtap.ksy.tree.Description;
import dgmtap.protocol.Vocabulary;
import dgmtap.stream.Side;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Decodes the frames of one described protocol. It may be called from several threads. */
public final class Decoder {
    /** The phase of a connection whose start was not captured. Each frame is then tried in one phase after another. */
    public static final String UNKNOWN_PHASE = "?";

    /** A list of short items takes a hundred times its size in memory, so a large heap allows larger messages. */
    private static final Limits LIMITS = new Limits(
            Limits.MESSAGE.depth(),
            Limits.MESSAGE.steps(),
            Math.max(
                    Limits.MESSAGE.bytes(),
                    Math.min(256 << 20, Runtime.getRuntime().maxMemory() / 8)));

    private final ProtocolKeys keys;
    private final TypeNames typeNames;
    /** By the paths that filters and columns have asked for. */
    private final Map<String, FieldRoutes> routes = new ConcurrentHashMap<>();

    public Decoder(ProtocolKeys keys) {
        this.keys = keys;
        this.typeNames = new TypeNames(keys);
    }

    public ProtocolKeys keys() {
        return keys;
    }

    FieldRoutes routesTo(String path) {
        FieldRoutes known = routes.get(path);
        return known != null ? known : routes.computeIfAbsent(path, any -> FieldRoutes.along(keys.description(), path));
    }

    TypeNames typeNames() {
        return typeNames;
    }

    /** Decodes a whole frame. It never throws: see {@link DecodedMessage#violations}. */
    public DecodedMessage decode(Bytes frame, Side sender, boolean isDatagram, String phase) {
        if (!phase.equals(UNKNOWN_PHASE) || !keys.parameters().hasPhases()) {
            return new DecodedMessage(this, frame, sender, isDatagram, phase);
        }
        DecodedMessage closest = null;
        for (String each : keys.parameters().phases()) {
            DecodedMessage message = new DecodedMessage(this, frame, sender, isDatagram, each);
            if (message.isExact()) {
                return message;
            } else if (closest == null || message.decodedByteCount() > closest.decodedByteCount()) {
                closest = message;
            }
        }
        return requireNonNull(closest);
    }

    /** Returns a parser for one frame, which goes on after a failed {@code valid} or {@code contents}. */
    public Parser newParser(Description description, Side sender, boolean isDatagram, String phase) {
        return newParser(description, keys.parameters().arguments(sender, isDatagram, phase));
    }

    static Parser newParser(Description description, List<Object> arguments) {
        return new Parser(description, description.root(), arguments, LIMITS, true);
    }

    /** Returns the names of the fields, values and message types, for filters. */
    public Vocabulary vocabulary() {
        return new VocabularyBuilder(keys).build(typeNames.all());
    }
}

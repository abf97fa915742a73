package dgmtap.dominate;

import dgmtap.bytes.Bytes;
import dgmtap.cited.Specification;
import dgmtap.field.Cursor;
import dgmtap.framing.FrameCutter;
import dgmtap.framing.SlipTolerant;
import dgmtap.overlap.Period;
import dgmtap.protocol.Content;
import dgmtap.protocol.Vocabulary;
import dgmtap.simple.Check;
import dgmtap.simple.Origin;
import dgmtap.simple.SimpleProtocol;
import dgmtap.stream.Connection;
import dgmtap.stream.Side;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Dominate's recognition, decoding and checks. {@link Elements} shows the layout of a message. */
public final class DominateProtocol extends SimpleProtocol
        implements SlipTolerant, SlipTolerant.NearMissRecogniser, Specification.Source {
    /** The protocol version that a client sends in LOGIN. */
    public static final int VERSION = 2;

    private static final int USUAL_PORT = 8822;
    private static final int OPCODE_END = 9;
    private static final int MAX_PLAUSIBLE_COUNT = 255;

    public DominateProtocol() {
        super(
                "dominate",
                buildVocabulary(),
                DominateRules.UNKNOWN_REFERENCE,
                DominateRules.ANNOUNCED_TWICE,
                DominateRules.LOGIN_REPLY,
                DominateRules.CONTRADICTION,
                DominateRules.GAME_OPTION);
    }

    private static Vocabulary buildVocabulary() {
        Vocabulary names = Vocabulary.ofTypes(Stream.concat(
                                Stream.of(MessageDecoder.EMPTY),
                                Opcode.BY_NUMBER.stream().map(Opcode::name))
                        .toArray(String[]::new))
                .with(Vocabulary.Kind.NUMBER, "element_count", "number", "string_size", "binary_size")
                .with(Vocabulary.Kind.GROUP, "elements", "element")
                .with(Vocabulary.Kind.TEXT, "string")
                .with(Vocabulary.Kind.BYTES, "binary");
        Map<String, Vocabulary.Kind> fields = new TreeMap<>(names.fields());
        Opcode.BY_NUMBER.stream()
                .flatMap(opcode -> Stream.of(true, false).flatMap(side -> opcode.parameters(side).stream()))
                .flatMap(List::stream)
                .forEach(parameter -> {
                    fields.put(parameter.name(), parameter.kind());
                    if (parameter.kind() == Vocabulary.Kind.TEXT || parameter.kind() == Vocabulary.Kind.BYTES) {
                        fields.put(parameter.name() + "_size", Vocabulary.Kind.NUMBER);
                    }
                });
        names = new Vocabulary(fields, names.valueNames());
        for (Map.Entry<String, List<String>> table : Elements.VALUE_NAMES.entrySet()) {
            names = names.naming(table.getKey(), table.getValue());
        }
        return names;
    }

    /**
     * Accepts a complete LOGIN. After the server's greeting, it also accepts any client message with a plausible
     * element count. Each of these may be in any {@link Dialect}.
     */
    @Override
    public Specification specification() {
        return new Specification(
                "Dominate",
                "Communication between the DominateGame server and DominateGame clients",
                "It was published as the page Dominate:Protocol of WackyWiki.");
    }

    @Override
    protected boolean recognises(Bytes fromClient, Bytes fromServer) {
        Bytes greeting = opening(fromServer, Origin.SERVER, Set.of("START", "QUEUE"));
        if (greeting.isEmpty()) {
            return !opening(fromClient, Origin.CLIENT, Set.of("LOGIN")).isEmpty();
        } else if (fromClient.size() >= OPCODE_END) {
            return hasPlausibleCount(fromClient);
        }
        // A client stays silent while it is queued, or if it cannot read the greeting.
        Bytes start = Opcode.START.with();
        return Dialect.of(greeting, false) == Dialect.STANDARD
                ? !greeting.equals(start) && fromServer.indexOf(start, 0) > 0
                : greeting.equals(fromServer) && !greeting.isAllZero();
    }

    /** Returns the first message, if it has one of the types in some dialect. Otherwise returns no bytes. */
    private Bytes opening(Bytes bytes, Origin origin, Set<String> types) {
        for (Dialect dialect : Dialect.values()) {
            int size = dialect.measure(bytes, origin.isClient());
            if (size > 0 && types.contains(read(bytes.first(size), origin).type())) {
                return bytes.first(size);
            }
        }
        return Bytes.EMPTY;
    }

    private static boolean hasPlausibleCount(Bytes bytes) {
        long count = bytes.u32(0);
        long swapped = Integer.toUnsignedLong(Integer.reverseBytes((int) count));
        return Math.min(count, swapped) <= MAX_PLAUSIBLE_COUNT
                && !bytes.first(OPCODE_END).isAllZero();
    }

    @Override
    public boolean isNearMiss(Connection connection, Bytes fromInitiator) {
        return connection.acceptor().port() == USUAL_PORT
                && fromInitiator.size() >= OPCODE_END
                && hasPlausibleCount(fromInitiator);
    }

    @Override
    public FrameCutter newCutter(Side sender) {
        return new MessageCutter(framing(), sender == Side.INITIATOR);
    }

    @Override
    public int maxFrameSize() {
        return Elements.MAX_MESSAGE_BYTES;
    }

    @Override
    protected int frameSize(Bytes bytes) {
        return Elements.messageSize(bytes);
    }

    @Override
    protected void decode(Cursor in, Origin origin) {
        new MessageDecoder(in, origin.isClient()).decode(UNKNOWN);
    }

    @Override
    protected Supplier<Check> newChecks() {
        Map<NicknameCheck.Account, Period> logons = new HashMap<>();
        return () -> new SessionChecks(logons);
    }

    @Override
    protected Content.Interest interest(String type) {
        return switch (type) {
            case "PING", MessageDecoder.EMPTY -> Content.Interest.IDLE;
            case "CONTINENTMAP", "COUNTRYMAP", "NEIGHBOURMAP", "LINEMAP", "COUNTRY" -> Content.Interest.RECURRING;
            default -> Content.Interest.NOTABLE;
        };
    }
}

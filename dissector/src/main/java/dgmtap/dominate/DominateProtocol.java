package dgmtap.dominate;

import dgmtap.bytes.Bytes;
import dgmtap.field.Cursor;
import dgmtap.finding.Rule;
import dgmtap.finding.Severity;
import dgmtap.protocol.Content;
import dgmtap.protocol.Vocabulary;
import dgmtap.simple.Check;
import dgmtap.simple.Exchange;
import dgmtap.simple.Origin;
import dgmtap.simple.SimpleProtocol;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** Dominate's recognition, decoding and checks. {@link Elements} shows the layout of a message. */
public final class DominateProtocol extends SimpleProtocol {
    /** The protocol version that a client sends in LOGIN. */
    public static final int VERSION = 2;

    static final Rule UNKNOWN_REFERENCE = new Rule(
            "unknown-reference",
            Severity.ERROR,
            "",
            "Dominate: a user, game, continent or country is announced on a"
                    + " connection before a message there refers to it.",
            "Send NEWUSER, NEWGAME, CONTINENTMAP or COUNTRYMAP first, also to a client that logs in later.");

    /** The type of a message without elements, which has no opcode. */
    private static final String EMPTY = "EMPTY";

    private static final int OPCODE_END = 9;
    /** The bytes that every LOGIN starts with, up to the type byte of its first parameter. */
    private static final Bytes LOGIN_START = Opcode.LOGIN.with("", "", 0).first(OPCODE_END + 1);

    private static final List<Bytes> GREETINGS =
            List.of(Opcode.START.with(), Opcode.QUEUE.with(0).first(OPCODE_END + 1));

    public DominateProtocol() {
        super("dominate", buildVocabulary(), UNKNOWN_REFERENCE);
    }

    private static Vocabulary buildVocabulary() {
        Vocabulary names = Vocabulary.ofTypes(Stream.concat(
                                Stream.of(EMPTY), Opcode.BY_NUMBER.stream().map(Opcode::name))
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
     * element count and opcode, in either byte order.
     */
    @Override
    protected boolean recognises(Bytes fromClient, Bytes fromServer) {
        boolean isGreeted = GREETINGS.stream().anyMatch(fromServer::startsWith);
        if (isGreeted && fromClient.size() >= OPCODE_END) {
            return fromClient.u8(4) == 0
                    && isPlausibleInEitherOrder(fromClient.u32(0))
                    && isPlausibleInEitherOrder(fromClient.u32(5));
        } else if (isGreeted) {
            return fromServer.startsWith(GREETINGS.get(1)) && fromServer.indexOf(GREETINGS.get(0), 0) > 0;
        }
        int size = fromClient.startsWith(LOGIN_START) ? framing().frameSize(fromClient) : 0;
        return size > 0
                && size <= fromClient.size()
                && read(fromClient.first(size), Origin.CLIENT).isUnderstood();
    }

    private static boolean isPlausibleInEitherOrder(long number) {
        return number > 0
                && Math.min(number, Integer.toUnsignedLong(Integer.reverseBytes((int) number)))
                        < Opcode.BY_NUMBER.size();
    }

    @Override
    protected int frameSize(Bytes bytes) {
        return Elements.messageSize(bytes);
    }

    @Override
    protected void decode(Cursor in, Origin origin) {
        int count = (int) in.u32("element_count");
        if (count == 0) {
            in.identify(EMPTY);
            return;
        }
        Bytes first = in.unread();
        Elements.read(in, new Layout.Parameter("opcode", Vocabulary.Kind.NUMBER));
        Opcode opcode = first.u32(1) < Opcode.BY_NUMBER.size() ? Opcode.BY_NUMBER.get((int) first.u32(1)) : null;
        in.identify(opcode == null ? UNKNOWN : opcode.name());
        Optional<List<Layout.Parameter>> parameters =
                opcode == null ? Optional.empty() : opcode.parameters(origin.isClient());
        if (parameters.isPresent()) {
            parameters.get().forEach(parameter -> Elements.read(in, parameter));
        } else if (count > 1) {
            in.list("elements", count - 1, Elements::readUnnamed);
        }
    }

    @Override
    protected Check newCheck() {
        List<BiConsumer<Opcode, Exchange>> checks = List.of(
                new LoginCheck()::check, RangeCheck::check, new AnnouncementCheck()::check, new MapCheck()::check);
        return message -> {
            if (!message.type().equals(EMPTY)) {
                checks.forEach(check -> check.accept(Opcode.valueOf(message.type()), message));
            }
        };
    }

    @Override
    protected Content.Interest interest(String type) {
        return switch (type) {
            case "PING", EMPTY -> Content.Interest.IDLE;
            case "CONTINENTMAP", "COUNTRYMAP", "NEIGHBOURMAP", "LINEMAP", "COUNTRY" -> Content.Interest.RECURRING;
            default -> Content.Interest.NOTABLE;
        };
    }
}

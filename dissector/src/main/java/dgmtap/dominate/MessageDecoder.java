package dgmtap.dominate;

import dgmtap.bytes.ByteRange;
import dgmtap.bytes.Bytes;
import dgmtap.field.Cursor;
import dgmtap.field.MalformedException;
import dgmtap.protocol.Vocabulary;
import dgmtap.simple.SlipException;
import dgmtap.text.Words;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads one frame. It reads on after a typical mistake, and reports the first such mistake at the end. */
final class MessageDecoder {
    /** The type of a message without elements, which has no opcode. */
    static final String EMPTY = "EMPTY";

    private static final List<String> TYPE_NAMES = List.of("numeric", "string", "binary");
    private static final Pattern DIGITS = Pattern.compile("-?\\d+\\x00?");
    private static final Pattern UTF_16 =
            Pattern.compile("(\\xff\\xfe)?([^\\x00]\\x00){2,}+\\x00*|(\\xfe\\xff)?(\\x00[^\\x00]){2,}+\\x00*");

    /** Only this much of a string is searched for the pattern of a mistake. */
    private static final int MAX_DIAGNOSED_BYTES = 512;

    private final Cursor in;
    private final boolean fromClient;
    private final Bytes frame;
    private final Dialect dialect;
    private int elementCount;
    private @Nullable ByteRange firstLength;
    private @Nullable SlipException slip;

    MessageDecoder(Cursor in, boolean fromClient) {
        this.in = in;
        this.fromClient = fromClient;
        this.frame = in.unread();
        this.dialect = Dialect.of(frame, fromClient);
    }

    /** Reads all fields, and throws what {@link dgmtap.simple.SimpleProtocol} expects for a malformed frame. */
    void decode(String unknownType) {
        in.order(dialect.countOrder());
        int count = (int) in.u32("element_count") + (dialect == Dialect.COUNT_WITHOUT_OPCODE ? 1 : 0);
        if (count == 0) {
            in.identify(EMPTY);
            return;
        }
        requireType(new Layout.Parameter("opcode", Vocabulary.Kind.NUMBER));
        int number = readNumber("opcode");
        Opcode opcode = number >= 0 && number < Opcode.BY_NUMBER.size() ? Opcode.BY_NUMBER.get(number) : null;
        in.identify(opcode == null ? unknownType : opcode.name());
        Optional<List<Layout.Parameter>> parameters = opcode == null ? Optional.empty() : opcode.parameters(fromClient);
        if (parameters.isPresent()) {
            readParameters(parameters.get(), count - 1);
        } else if (count > 1) {
            in.list("elements", count - 1, any -> in.group("element", element -> readUnnamed()));
        }
        if (dialect != Dialect.STANDARD) {
            throw new SlipException(dialect.slip, dialect.fault(frame, elementCount, firstLength));
        } else if (slip != null && opcode != null) {
            throw slip;
        }
    }

    private void readParameters(List<Layout.Parameter> parameters, int sentCount) {
        for (Layout.Parameter parameter : parameters) {
            if (in.remaining() == 0) {
                throw new MalformedException(
                        "it has " + Words.count(sentCount, "parameter") + " of " + parameters.size()
                                + ", and no element for " + parameter.name(),
                        new ByteRange(0, 4),
                        "a count of " + (parameters.size() + 1),
                        Integer.toString(sentCount + 1));
            }
            read(parameter);
        }
    }

    /** Reads an element of any type, for a message whose parameters the specification does not give. */
    private Layout.Parameter readUnnamed() {
        Layout.Parameter parameter =
                switch (in.remaining() == 0 ? Elements.NUMERIC : in.unread().u8(0)) {
                    case Elements.STRING -> new Layout.Parameter("string", Vocabulary.Kind.TEXT);
                    case Elements.BINARY -> new Layout.Parameter("binary", Vocabulary.Kind.BYTES);
                    default -> new Layout.Parameter("number", Vocabulary.Kind.NUMBER);
                };
        read(parameter);
        return parameter;
    }

    private void read(Layout.Parameter parameter) {
        requireType(parameter);
        String name = parameter.name();
        switch (parameter.kind()) {
            case TEXT -> readString(name);
            case BYTES -> {
                int size = readLength(name, false);
                in.bytes(name, size);
            }
            case FLAG -> in.flag32(name);
            default -> readNumber(name);
        }
    }

    /** Moves past an element's type byte. */
    private void requireType(Layout.Parameter parameter) {
        int wanted = Elements.typeOf(parameter);
        int type = in.remaining() == 0 ? wanted : in.unread().u8(0);
        if (type != wanted) {
            String found = type < TYPE_NAMES.size() ? TYPE_NAMES.get(type) : "type " + type;
            throw new MalformedException(
                    parameter.name() + " is a " + found + " element, and must be a " + TYPE_NAMES.get(wanted) + " one"
                            + (type == Elements.STRING && wanted == Elements.NUMERIC ? numberAsTextHint() : ""),
                    new ByteRange(in.position(), in.position() + 1),
                    TYPE_NAMES.get(wanted),
                    found);
        }
        in.skip(1);
        elementCount++;
    }

    private String numberAsTextHint() {
        Bytes element = in.unread();
        String text = element.size() <= 5
                ? ""
                : element.from(5).first((int) Math.min(element.u32(1), 12)).latin1();
        return DIGITS.matcher(text).matches()
                ? ": send " + text.replace("\0", "") + " as the type byte 0 and four bytes, not as its digits"
                : "";
    }

    private int readNumber(String name) {
        List<String> names = Elements.VALUE_NAMES.getOrDefault(name, List.of());
        in.order(dialect.numberOrder());
        return in.i32(name, value -> value >= 0 && value < names.size() ? names.get(value) : null);
    }

    private int readLength(String name, boolean isString) {
        int start = in.position();
        in.order(dialect.lengthOrder());
        int length =
                isString && dialect == Dialect.SHORT_LENGTHS ? in.u16(name + "_size") : (int) in.u32(name + "_size");
        if (firstLength == null && (isString || dialect == Dialect.LITTLE_ENDIAN_LENGTHS)) {
            firstLength = new ByteRange(start, in.position());
        }
        return length;
    }

    /** A length of 0 is accepted as an empty string, because the specification allows an element of five bytes. */
    private void readString(String name) {
        int size = readLength(name, true) + (dialect == Dialect.UNCOUNTED_ZERO ? 1 : 0);
        int start = in.position();
        boolean isTerminated = size > 0 && size <= in.remaining() && in.unread().u8(size - 1) == 0;
        String text = in.latin1(name, isTerminated ? size - 1 : size);
        in.skip(isTerminated ? 1 : 0);
        if (slip != null) {
            return;
        } else if (size <= MAX_DIAGNOSED_BYTES
                && text.indexOf(0) >= 0
                && UTF_16.matcher(text + (isTerminated ? "\0" : "")).matches()) {
            slip = new SlipException(
                    "UTF-16",
                    new MalformedException(
                            name + " is in UTF-16; send one byte for each character",
                            new ByteRange(start, in.position()),
                            "one byte for each character",
                            "two"));
        } else if (size > 0 && !isTerminated) {
            slip = new SlipException(
                    "final zero",
                    new MalformedException(
                            name + " does not end with a zero byte; send one, and count it in the length",
                            new ByteRange(in.position() - 1, in.position()),
                            "00",
                            frame.slice(in.position() - 1, in.position()).hex()));
        }
    }
}

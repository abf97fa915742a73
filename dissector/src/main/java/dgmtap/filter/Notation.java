package dgmtap.filter;

import dgmtap.bytes.Bytes;
import dgmtap.field.Value;
import dgmtap.stream.Endpoint;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** How the values of an operand are written, in a filter and in output. */
enum Notation {
    /** As the kind of the value suggests. */
    PLAIN,
    /** The value is the 4 bytes of an address. */
    IPV4,
    /** The value is the 16 bytes of an address. */
    IPV6,
    /** The value is a number of nanoseconds, and is written in seconds. */
    SECONDS;

    private static final Pattern DECIMAL = Pattern.compile("-?(\\d{1,12}\\.?\\d{0,9}|\\.\\d{1,9})");
    private static final Pattern NETWORK = Pattern.compile("([\\p{XDigit}:.]{2,45})(?:/(\\d{1,3}))?");
    private static final int NANOSECOND_DIGITS = 9;

    /** Returns a value as tshark prints one: whole, without quotes, and a named number as its number. */
    String format(Value value) {
        if (value instanceof Value.Numeric numeric) {
            return this == SECONDS ? seconds(numeric).toPlainString() : Long.toString(numeric.number());
        } else if (value instanceof Value.Blob blob) {
            return this == PLAIN ? blob.bytes().hex() : Endpoint.format(blob.bytes());
        } else if (value instanceof Value.Flag flag) {
            return flag.set() ? "1" : "0";
        } else if (value instanceof Value.Group || value instanceof Value.Repeat) {
            return "1";
        }
        return value instanceof Value.Text text ? text.text() : value.display();
    }

    /** Compiles a comparison with an address or a time. {@link Comparison} does that for {@link #PLAIN}. */
    Predicate<Value> compile(String name, Operator operator, Token literal) throws FilterException {
        if (operator.isSearch()) {
            throw literal.error(operator + " does not apply to " + name);
        } else if (this != SECONDS) {
            return compareWithNetwork(name, operator, literal);
        } else if (!DECIMAL.matcher(literal.text()).matches()) {
            throw literal.unexpected("a number of seconds for " + name);
        }
        BigDecimal wanted = new BigDecimal(literal.text());
        return value -> value instanceof Value.Numeric nanos
                && operator.holds(seconds(nanos).compareTo(wanted));
    }

    private static BigDecimal seconds(Value.Numeric nanos) {
        return BigDecimal.valueOf(nanos.number(), NANOSECOND_DIGITS);
    }

    /** Only the bits of the network's prefix are compared. An address alone is a prefix of full length. */
    private Predicate<Value> compareWithNetwork(String name, Operator operator, Token literal) throws FilterException {
        int bitCount = this == IPV4 ? 32 : 128;
        Matcher network = NETWORK.matcher(literal.text());
        try {
            require(network.matches());
            int hostBitCount = network.group(2) == null ? 0 : bitCount - Integer.parseInt(network.group(2));
            require(hostBitCount >= 0);
            BigInteger wanted = address(network.group(1)).unsigned().shiftRight(hostBitCount);
            return value -> value instanceof Value.Blob address
                    && operator.holds(
                            address.bytes().unsigned().shiftRight(hostBitCount).compareTo(wanted));
        } catch (IllegalArgumentException e) {
            throw literal.unexpected((this == IPV4
                            ? "an address such as 192.0.2.1 or 10.0.0.0/8"
                            : "an address such as ::1 or fe80::/10")
                    + " for " + name);
        }
    }

    private Bytes address(String text) {
        if (this == IPV4) {
            require(Stream.of(text.split("\\.", -1)).allMatch(part -> Integer.parseInt(part) <= 0xFF));
            return Endpoint.parse(text + ":0").address();
        }
        int lastGroup = text.lastIndexOf(':') + 1;
        if (lastGroup > 0 && text.contains(".")) {
            String hex = IPV4.address(text.substring(lastGroup)).hex();
            return address(text.substring(0, lastGroup) + hex.substring(0, 4) + ":" + hex.substring(4));
        }
        long groupCount =
                Pattern.compile("\\p{XDigit}+").matcher(text).results().count();
        require(!text.matches(".*\\p{XDigit}{5}.*|.*[^:]:"));
        require(text.contains("::") ? groupCount < 8 : groupCount == 8);
        return Endpoint.parse("[" + text.toLowerCase(Locale.ROOT) + "]:0").address();
    }

    private static void require(boolean isValid) {
        if (!isValid) {
            throw new IllegalArgumentException("not an address");
        }
    }
}

package dgmtap.protocol;

import dgmtap.text.Sanitiser;
import dgmtap.text.Words;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A server's port, written as {@code tcp/7450} or {@code udp/53}.
 *
 * @param transport whether it is a port of TCP or of UDP
 * @param number from 0 to 65535
 */
public record Port(Transport transport, int number) {
    /** Throws {@link IllegalArgumentException} if the number is out of range. */
    public Port {
        if (number < 0 || number > 0xFFFF) {
            throw new IllegalArgumentException("a port is at most 65535, not " + number);
        }
    }

    /** Returns the TCP port with this number. */
    public static Port tcp(int number) {
        return new Port(Transport.TCP, number);
    }

    /** Returns the UDP port with this number. */
    public static Port udp(int number) {
        return new Port(Transport.UDP, number);
    }

    /**
     * Reads the form that {@link #toString} gives, in either case.
     *
     * @throws IllegalArgumentException if the text is no port; the message says why
     */
    public static Port parse(String text) {
        Matcher parts = Pattern.compile("(?i)(tcp|udp)/(\\d{1,5})").matcher(text);
        if (!parts.matches()) {
            throw new IllegalArgumentException("a port is written as tcp/7450 or udp/53, not " + Sanitiser.quote(text));
        }
        return new Port(Transport.valueOf(parts.group(1).toUpperCase(Locale.ROOT)), Integer.parseInt(parts.group(2)));
    }

    @Override
    public String toString() {
        return Words.label(transport) + "/" + number;
    }
}

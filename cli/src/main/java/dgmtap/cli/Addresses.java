package dgmtap.cli;

import static java.util.Objects.requireNonNullElse;

import dgmtap.stream.Endpoint;
import dgmtap.text.Sanitiser;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.Comparator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import picocli.CommandLine.TypeConversionException;

/** Addresses as options give them. */
final class Addresses {
    private static final Pattern FORM = Pattern.compile("(?:(\\[[^]]+]|[^:]+):)?(\\d{1,5})");

    private Addresses() {}

    /** {@code [HOST:]PORT}, where the host is loopback unless it is given. A name's IPv4 address is preferred. */
    static Endpoint parse(String text) {
        Matcher parts = FORM.matcher(text);
        if (!parts.matches() || Integer.parseInt(parts.group(2)) > 0xFFFF) {
            throw new TypeConversionException(Sanitiser.quote(text) + " is not [HOST:]PORT, with a port up to 65535");
        }
        return resolve(requireNonNullElse(parts.group(1), "127.0.0.1")).withPort(Integer.parseInt(parts.group(2)));
    }

    /** With port 0. */
    static Endpoint resolve(String host) {
        try {
            InetAddress address = Stream.of(InetAddress.getAllByName(host))
                    .min(Comparator.comparing(each -> !(each instanceof Inet4Address)))
                    .orElseThrow();
            return Endpoint.of(new InetSocketAddress(address, 0));
        } catch (UnknownHostException e) {
            throw new TypeConversionException("the host " + Sanitiser.quote(host) + " is not known");
        }
    }
}

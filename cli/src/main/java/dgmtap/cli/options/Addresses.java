package dgmtap.cli.options;

import static java.util.Objects.requireNonNullElse;

import dgmtap.net.RemoteAddress;
import dgmtap.stream.Endpoint;
import dgmtap.text.Sanitiser;
import java.net.UnknownHostException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.TypeConversionException;

/** Parses the addresses in options. Methods throw {@link TypeConversionException} for a bad form or an unknown host. */
public final class Addresses {
    private static final Pattern FORM = Pattern.compile("(?:(\\[[^]]+]|[^:]+):)?(\\d{1,5})");

    private Addresses() {}

    /** {@code [HOST:]PORT} to listen on, where the host is loopback unless it is given. IPv4 is preferred. */
    public static Endpoint parse(String text) {
        return Endpoint.of(parseRemote(text).preferred());
    }

    /** {@code [HOST:]PORT} to connect to, where the host is loopback unless it is given. */
    public static RemoteAddress parseRemote(String text) {
        Matcher parts = FORM.matcher(text);
        if (!parts.matches() || Integer.parseInt(parts.group(2)) > 0xFFFF) {
            throw new TypeConversionException(Sanitiser.quote(text) + " is not [HOST:]PORT, with a port up to 65535");
        }
        return resolve(requireNonNullElse(parts.group(1), "127.0.0.1"), Integer.parseInt(parts.group(2)));
    }

    /** The preferred address of a host, with port 0. */
    public static Endpoint resolve(String host) {
        return Endpoint.of(resolve(host, 0).preferred());
    }

    private static RemoteAddress resolve(String host, int port) {
        try {
            return RemoteAddress.resolve(host, port);
        } catch (UnknownHostException e) {
            throw new TypeConversionException("the host " + Sanitiser.quote(host) + " is not known");
        }
    }
}

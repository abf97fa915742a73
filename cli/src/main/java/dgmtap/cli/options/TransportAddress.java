package dgmtap.cli.options;

import dgmtap.net.RemoteAddress;
import dgmtap.protocol.Port;
import dgmtap.protocol.Transport;
import dgmtap.text.Sanitiser;
import java.util.Locale;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** An address in an option that takes TCP and UDP alike: {@code [tcp/|udp/][HOST:]PORT}. The default is TCP. */
public record TransportAddress(Transport transport, RemoteAddress address) {
    /** Throws {@link TypeConversionException} for a bad form or an unknown host. */
    public static TransportAddress parse(String text) {
        int slash = text.indexOf('/');
        Transport transport =
                switch (slash < 0 ? "tcp" : text.substring(0, slash).toLowerCase(Locale.ROOT)) {
                    case "tcp" -> Transport.TCP;
                    case "udp" -> Transport.UDP;
                    default ->
                        throw new TypeConversionException(
                                Sanitiser.quote(text) + " is not [tcp/|udp/][HOST:]PORT, as in udp/127.0.0.1:53");
                };
        return new TransportAddress(transport, Addresses.parseRemote(text.substring(slash + 1)));
    }

    public Port port() {
        return new Port(transport, address.port());
    }

    /** Returns an address as the user would write it with this one's transport. */
    public String format(Object hostAndPort) {
        return (transport == Transport.UDP ? "udp/" : "") + hostAndPort;
    }

    @Override
    public String toString() {
        return format(address);
    }

    public static final class Converter implements ITypeConverter<TransportAddress> {
        @Override
        public TransportAddress convert(String text) {
            return parse(text);
        }
    }
}

package dgmtap.described;

import static java.util.Objects.requireNonNull;

import dgmtap.bytes.Bytes;
import dgmtap.protocol.Port;
import dgmtap.protocol.Transport;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The descriptions that come with dgmtap. Each repeats what is needed to list and suggest it, so that no YAML is read
 * until it is turned on.
 */
public enum ShippedDescription {
    DNS("DNS, with EDNS", "udp/53 tcp/53", ""),
    MODBUS("Modbus/TCP", "tcp/502 udp/502", ""),
    MQTT("MQTT 3.1, 3.1.1 and 5.0", "tcp/1883", "\\x10.{1,4}\\x00(\\x04MQTT|\\x06MQIsdp)"),
    NTP("NTP and SNTP", "udp/123", ""),
    POSTGRESQL("PostgreSQL, protocol 3", "tcp/5432", "\\x00\\x00..(\\x00\\x03\\x00..*user\\x00|\\x04\\xd2\\x16)"),
    REDIS("Redis, in RESP2 and RESP3", "tcp/6379", "\\*\\d+\\r\\n\\$\\d+\\r\\n"),
    WEBSOCKET("WebSocket over HTTP/1.1", "", "(?i)(GET|HTTP/1.1 101) .*\\n(upgrade: *websocket|sec-websocket-)");

    private final String title;
    private final String ports;
    /** Matches the first bytes of a side over TCP, read as ISO-8859-1. It is empty if they have no telling form. */
    private final String opening;

    ShippedDescription(String title, String ports, String opening) {
        this.title = title;
        this.ports = ports;
        this.opening = opening;
    }

    /** Returns the description with this name, ignoring case. */
    public static Optional<ShippedDescription> named(String name) {
        return Stream.of(values())
                .filter(each -> each.id().equalsIgnoreCase(name))
                .findFirst();
    }

    /** Returns the description that is likely to decode traffic, by its first bytes or else by its port. */
    public static Optional<ShippedDescription> fitting(Port port, Bytes fromClient, Bytes fromServer) {
        return Stream.of(values())
                .filter(each ->
                        port.transport() == Transport.TCP && (each.opensWith(fromClient) || each.opensWith(fromServer)))
                .findFirst()
                .or(() -> Stream.of(values())
                        .filter(each -> each.ports().contains(port))
                        .findFirst());
    }

    private boolean opensWith(Bytes bytes) {
        return !opening.isEmpty()
                && Pattern.compile(opening, Pattern.DOTALL)
                        .matcher(bytes.latin1())
                        .lookingAt();
    }

    /** Returns its name for {@code --plugin}. */
    public String id() {
        return name().toLowerCase(Locale.ROOT);
    }

    public String title() {
        return title;
    }

    public List<Port> ports() {
        return ports.isEmpty()
                ? List.of()
                : Stream.of(ports.split(" ")).map(Port::parse).toList();
    }

    String fileName() {
        return id() + ".ksy";
    }

    /** Returns the text of its {@code .ksy} file. */
    public String text() {
        try (InputStream in = requireNonNull(ShippedDescription.class.getResourceAsStream(fileName()))) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

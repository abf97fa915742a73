package dgmtap.stream;

import dgmtap.bytes.Bytes;
import dgmtap.text.Sanitiser;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * An IP address and a port.
 *
 * @param address 4 bytes for IPv4, or 16 for IPv6
 * @param port the TCP or UDP port
 */
public record Endpoint(Bytes address, int port) implements Comparable<Endpoint> {
    private static final Pattern LITERAL =
            Pattern.compile("(?:(\\d{1,3}(?:\\.\\d{1,3}){3})|\\[([0-9a-f]*:[0-9a-f:]*)]):(\\d{1,5})");

    /** Copies the address if it is a slice, so that a long-lived endpoint does not keep a whole packet in memory. */
    public Endpoint {
        address = address.compact();
    }

    /**
     * Parses the form that {@link #toString} writes. Host names are not accepted, so nothing is looked up.
     *
     * @throws IllegalArgumentException if the text is not a numeric address and a port
     */
    public static Endpoint parse(String text) {
        Matcher literal = LITERAL.matcher(text);
        if (!literal.matches()) {
            throw new IllegalArgumentException(Sanitiser.quote(text) + " is not an address and port");
        }
        ByteBuffer address = ByteBuffer.allocate(literal.group(1) != null ? 4 : 16);
        if (literal.group(1) != null) {
            Stream.of(literal.group(1).split("\\.")).forEach(part -> address.put((byte) Integer.parseInt(part)));
        } else {
            String[] halves = literal.group(2).split("::", 2);
            putGroups(address, halves[0], false);
            putGroups(address, halves.length > 1 ? halves[1] : "", true);
        }
        return new Endpoint(Bytes.wrap(address.array()), Integer.parseInt(literal.group(3)));
    }

    private static void putGroups(ByteBuffer address, String half, boolean atEnd) {
        String[] groups = half.isEmpty() ? new String[0] : half.split(":", 8);
        address.position(atEnd ? 16 - 2 * groups.length : 0);
        Stream.of(groups).forEach(group -> address.putShort((short) Integer.parseInt(group, 16)));
    }

    /** Converts a socket address, which must be resolved. */
    public static Endpoint of(InetSocketAddress resolved) {
        return new Endpoint(Bytes.wrap(resolved.getAddress().getAddress()), resolved.getPort());
    }

    /** Converts to a socket address, without looking up a name. */
    public InetSocketAddress toSocketAddress() {
        try {
            return new InetSocketAddress(InetAddress.getByAddress(address.toArray()), port);
        } catch (UnknownHostException e) {
            throw new IllegalStateException("an address has 4 or 16 bytes", e);
        }
    }

    /** Whether the address is a loopback address. */
    public boolean isLoopback() {
        return toSocketAddress().getAddress().isLoopbackAddress();
    }

    /**
     * Whether the address is a multicast address, or looks like a broadcast address. A capture does not show the
     * netmask, so every IPv4 address that ends in 255 counts.
     */
    public boolean isGroup() {
        return address.size() == 4 ? address.u8(0) >> 4 == 0xE || address.u8(3) == 0xFF : address.u8(0) == 0xFF;
    }

    /** Returns the same address with another port. */
    public Endpoint withPort(int other) {
        return new Endpoint(address, other);
    }

    /** Formats an address: 4 bytes in dotted decimal, and 16 bytes in the short form of RFC 5952. */
    public static String format(Bytes address) {
        if (address.size() == 4) {
            return address.u8(0) + "." + address.u8(1) + "." + address.u8(2) + "." + address.u8(3);
        }
        String groups = IntStream.range(0, 8)
                .mapToObj(i -> Integer.toHexString(address.u16(2 * i)))
                .collect(Collectors.joining(":", ":", ":"));
        for (int zeros = 8; zeros >= 2; zeros--) {
            int at = groups.indexOf(":" + "0:".repeat(zeros));
            if (at >= 0) {
                String after = groups.substring(at + 2 * zeros + 1);
                return groups.substring(Math.min(1, at), at) + "::" + after.replaceFirst(":$", "");
            }
        }
        return groups.substring(1, groups.length() - 1);
    }

    /** Returns the address as text, without brackets or port. */
    public String host() {
        return format(address);
    }

    /** Compares by address, and then by port. */
    @Override
    public int compareTo(Endpoint other) {
        int byAddress = address.compareTo(other.address);
        return byAddress != 0 ? byAddress : Integer.compare(port, other.port);
    }

    /** Returns the form {@code 192.0.2.1:80} or {@code [2001:db8::1]:80}. */
    @Override
    public String toString() {
        return (address.size() == 4 ? host() : "[" + host() + "]") + ":" + port;
    }
}

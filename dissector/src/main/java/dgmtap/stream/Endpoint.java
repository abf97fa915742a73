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

/** An IPv4 or IPv6 address, as its 4 or 16 bytes, and a port. */
public record Endpoint(Bytes address, int port) implements Comparable<Endpoint> {
    private static final Pattern LITERAL =
            Pattern.compile("(?:(\\d{1,3}(?:\\.\\d{1,3}){3})|\\[([0-9a-f]*:[0-9a-f:]*)]):(\\d{1,5})");

    /** Endpoints are kept for long, so one must not keep the packet or frame alive that its address was read from. */
    public Endpoint {
        address = address.compact();
    }

    /** Reads what {@link #toString} writes. No name is ever looked up. */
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

    public static Endpoint of(InetSocketAddress resolved) {
        return new Endpoint(Bytes.wrap(resolved.getAddress().getAddress()), resolved.getPort());
    }

    public InetSocketAddress toSocketAddress() {
        try {
            return new InetSocketAddress(InetAddress.getByAddress(address.toArray()), port);
        } catch (UnknownHostException e) {
            throw new IllegalStateException("an address has 4 or 16 bytes", e);
        }
    }

    public boolean isLoopback() {
        return toSocketAddress().getAddress().isLoopbackAddress();
    }

    public Endpoint withPort(int other) {
        return new Endpoint(address, other);
    }

    /** Dotted decimal for IPv4, and the short form of RFC 5952 for IPv6. */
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

    public String host() {
        return format(address);
    }

    /** By address, and then by port. */
    @Override
    public int compareTo(Endpoint other) {
        int byAddress = address.compareTo(other.address);
        return byAddress != 0 ? byAddress : Integer.compare(port, other.port);
    }

    @Override
    public String toString() {
        return (address.size() == 4 ? host() : "[" + host() + "]") + ":" + port;
    }
}

package dgmtap.filter;

import dgmtap.field.Value;
import dgmtap.protocol.Message;
import dgmtap.protocol.Vocabulary.Kind;
import dgmtap.stream.Endpoint;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Wireshark's names for the packet that completes a message: its number and time, addresses and ports. */
final class PacketFields {
    /** The layers, whose names are tests by themselves. */
    static final List<Operand> LAYERS = List.of(
            layer("tcp", each -> !each.isUdp),
            layer("udp", Addressing::isUdp),
            layer("ip", Addressing::isIpv4),
            layer("ipv6", each -> !each.isIpv4()));

    private PacketFields() {}

    static List<Operand> all() {
        List<Operand> all = new ArrayList<>();
        all.add(number(
                "frame.number",
                Notation.PLAIN,
                input -> Stream.of(input.place().moment().packet())));
        all.add(number(
                "frame.time_epoch",
                Notation.SECONDS,
                input -> Stream.of(input.place().moment().nanos())));
        all.add(number("frame.time_relative", Notation.SECONDS, FilterInput::nanosSinceStart));
        all.add(number("tcp.stream", Notation.PLAIN, PacketFields::tcpStream));
        for (Ends ends : Ends.values()) {
            all.add(ports("tcp." + ends.portName, ends, each -> !each.isUdp));
            all.add(ports("udp." + ends.portName, ends, Addressing::isUdp));
            all.add(addresses("ip." + ends.addressName, ends, Notation.IPV4));
            all.add(addresses("ipv6." + ends.addressName, ends, Notation.IPV6));
        }
        return all;
    }

    /** The two ends of a message. A finding without a message has those of its connection, and no direction. */
    private record Addressing(Endpoint source, Endpoint destination, boolean isUdp, boolean hasDirection) {
        boolean isIpv4() {
            return source.address().size() == 4;
        }
    }

    private enum Ends {
        SOURCE("src", "srcport"),
        DESTINATION("dst", "dstport"),
        BOTH("addr", "port");

        private final String addressName;
        private final String portName;

        Ends(String addressName, String portName) {
            this.addressName = addressName;
            this.portName = portName;
        }

        Stream<Endpoint> of(Addressing ends) {
            return switch (this) {
                case SOURCE -> ends.hasDirection ? Stream.of(ends.source) : Stream.empty();
                case DESTINATION -> ends.hasDirection ? Stream.of(ends.destination) : Stream.empty();
                case BOTH -> Stream.of(ends.source, ends.destination);
            };
        }
    }

    /** A datagram may belong to a TCP connection, but is no part of its stream. */
    private static Stream<Long> tcpStream(FilterInput input) {
        boolean isDatagram = addressing(input, Addressing::isUdp).findAny().isPresent();
        return Stream.ofNullable(input.place().connection()).filter(number -> number >= 0 && !isDatagram);
    }

    private static Operand layer(String name, Predicate<Addressing> has) {
        return new Operand(
                name, Kind.GROUP, Set.of(), input -> addressing(input, has).map(each -> new Value.Text(name)));
    }

    private static Operand ports(String name, Ends ends, Predicate<Addressing> has) {
        return number(
                name,
                Notation.PLAIN,
                input -> addressing(input, has).flatMap(ends::of).map(end -> (long) end.port()));
    }

    private static Operand addresses(String name, Ends ends, Notation version) {
        return new Operand(
                name,
                Kind.BYTES,
                Set.of(),
                version,
                input -> addressing(input, each -> each.isIpv4() == (version == Notation.IPV4))
                        .flatMap(ends::of)
                        .map(end -> new Value.Blob(end.address())));
    }

    private static Operand number(String name, Notation notation, Function<FilterInput, Stream<Long>> values) {
        return new Operand(
                name,
                Kind.NUMBER,
                Set.of(),
                notation,
                input -> values.apply(input).map(n -> new Value.Numeric(n, null)));
    }

    private static Stream<Addressing> addressing(FilterInput input, Predicate<Addressing> wanted) {
        return Stream.concat(
                        input.message()
                                .map(Message::frame)
                                .map(frame ->
                                        new Addressing(frame.source(), frame.destination(), frame.isDatagram(), true)),
                        input.connection()
                                .map(each ->
                                        new Addressing(each.initiator(), each.acceptor(), each.number() < 0, false)))
                .filter(wanted);
    }
}

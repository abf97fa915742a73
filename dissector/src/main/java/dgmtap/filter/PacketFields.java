package dgmtap.filter;

import dgmtap.field.Value;
import dgmtap.protocol.FrameEvent;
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
            layer("tcp", frame -> !frame.isDatagram()),
            layer("udp", FrameEvent::isDatagram),
            layer("ip", PacketFields::isIpv4),
            layer("ipv6", frame -> !isIpv4(frame)));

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
            all.add(ports("tcp." + ends.portName, ends, frame -> !frame.isDatagram()));
            all.add(ports("udp." + ends.portName, ends, FrameEvent::isDatagram));
            all.add(addresses("ip." + ends.addressName, ends, Notation.IPV4));
            all.add(addresses("ipv6." + ends.addressName, ends, Notation.IPV6));
        }
        return all;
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

        Stream<Endpoint> of(FrameEvent frame) {
            return switch (this) {
                case SOURCE -> Stream.of(frame.source());
                case DESTINATION -> Stream.of(frame.destination());
                case BOTH -> Stream.of(frame.source(), frame.destination());
            };
        }
    }

    /** A datagram may belong to a TCP connection, but is no part of its stream. */
    private static Stream<Long> tcpStream(FilterInput input) {
        boolean isDatagram = frames(input, FrameEvent::isDatagram).findAny().isPresent();
        return Stream.ofNullable(input.place().connection()).filter(number -> number >= 0 && !isDatagram);
    }

    private static Operand layer(String name, Predicate<FrameEvent> has) {
        return new Operand(
                name, Kind.GROUP, Set.of(), input -> frames(input, has).map(frame -> new Value.Text(name)));
    }

    private static Operand ports(String name, Ends ends, Predicate<FrameEvent> has) {
        return number(
                name,
                Notation.PLAIN,
                input -> frames(input, has).flatMap(ends::of).map(end -> (long) end.port()));
    }

    private static Operand addresses(String name, Ends ends, Notation version) {
        return new Operand(
                name,
                Kind.BYTES,
                Set.of(),
                version,
                input -> frames(input, frame -> isIpv4(frame) == (version == Notation.IPV4))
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

    private static Stream<FrameEvent> frames(FilterInput input, Predicate<FrameEvent> wanted) {
        return input.message().map(Message::frame).filter(wanted);
    }

    private static boolean isIpv4(FrameEvent frame) {
        return frame.source().address().size() == 4;
    }
}

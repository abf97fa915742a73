package dgmtap.cli;

import dgmtap.dgmt.board.PenaltyRule;
import dgmtap.dgmt.wire.Revision;
import dgmtap.finding.Severity;
import dgmtap.net.RemoteAddress;
import dgmtap.reference.dgmt.peer.context.PeerFault;
import dgmtap.reference.dgmt.peer.context.PeerSettings;
import dgmtap.stream.Endpoint;
import dgmtap.text.Sanitiser;
import dgmtap.text.Words;
import java.nio.ByteOrder;
import java.util.List;
import java.util.function.Function;
import picocli.CommandLine;
import picocli.CommandLine.TypeConversionException;

/** How option values are spelt: in lower case with hyphens, and with the choices listed when one is wrong. */
final class Converters {
    private static final List<Choice<?>> CHOICES = List.of(
            new Choice<>(Revision.class, List.of(Revision.values()), Revision::toString),
            new Choice<>(Compatibility.class, List.of(Compatibility.values()), Compatibility::toString),
            new Choice<>(Severity.class, List.of(Severity.ERROR, Severity.WARNING), Words::label),
            new Choice<>(
                    ByteOrder.class,
                    List.of(ByteOrder.BIG_ENDIAN, ByteOrder.LITTLE_ENDIAN),
                    order -> order.equals(ByteOrder.BIG_ENDIAN) ? "big" : "little"),
            labelled(PenaltyRule.class),
            labelled(PeerFault.class),
            labelled(GameOptions.Name.class),
            labelled(PeerSettings.Topology.class),
            labelled(ReadCommand.Format.class),
            labelled(CheckCommand.Format.class));

    private record Choice<T>(Class<T> type, List<T> values, Function<T, String> spelling) {
        List<String> spellings() {
            return values.stream().map(spelling).toList();
        }

        void register(CommandLine line) {
            line.registerConverter(type, this::choose);
        }

        private T choose(String text) {
            return values.stream()
                    .filter(value -> spelling.apply(value).equalsIgnoreCase(text))
                    .findFirst()
                    .orElseThrow(() -> new TypeConversionException(
                            Sanitiser.quote(text) + " is not one of " + String.join(", ", spellings())));
        }
    }

    private Converters() {}

    static void register(CommandLine line) {
        line.registerConverter(Endpoint.class, Addresses::parse);
        line.registerConverter(RemoteAddress.class, Addresses::parseRemote);
        CHOICES.forEach(choice -> choice.register(line));
    }

    /** Empty for a type that is no choice. */
    static List<String> spellings(Class<?> type) {
        return CHOICES.stream()
                .filter(choice -> choice.type == type)
                .flatMap(choice -> choice.spellings().stream())
                .toList();
    }

    private static <E extends Enum<E>> Choice<E> labelled(Class<E> type) {
        return new Choice<>(type, List.of(type.getEnumConstants()), Words::label);
    }
}

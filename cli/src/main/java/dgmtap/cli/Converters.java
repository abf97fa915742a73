package dgmtap.cli;

import dgmtap.dgmt.board.PenaltyRule;
import dgmtap.dgmt.wire.Revision;
import dgmtap.finding.Severity;
import dgmtap.peer.Misbehaviour;
import dgmtap.peer.PeerSettings;
import dgmtap.stream.Endpoint;
import dgmtap.text.Sanitiser;
import dgmtap.text.Words;
import java.nio.ByteOrder;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import picocli.CommandLine;
import picocli.CommandLine.TypeConversionException;

/** How option values are spelt: in lower case with hyphens, and with the choices listed when one is wrong. */
final class Converters {
    private Converters() {}

    static void register(CommandLine line) {
        line.registerConverter(Revision.class, text -> choose(text, List.of(Revision.values()), Revision::toString));
        labelled(line, PenaltyRule.class);
        labelled(line, Misbehaviour.class);
        labelled(line, GameOptions.Name.class);
        line.registerConverter(
                ByteOrder.class,
                text -> choose(
                        text,
                        List.of(ByteOrder.BIG_ENDIAN, ByteOrder.LITTLE_ENDIAN),
                        order -> order.equals(ByteOrder.BIG_ENDIAN) ? "big" : "little"));
        labelled(line, PeerSettings.Topology.class);
        line.registerConverter(Endpoint.class, Addresses::parse);
        line.registerConverter(
                Compatibility.class, text -> choose(text, List.of(Compatibility.values()), Compatibility::toString));
        labelled(line, ReadCommand.Format.class);
        labelled(line, CheckCommand.Format.class);
        line.registerConverter(
                Severity.class, text -> choose(text, List.of(Severity.ERROR, Severity.WARNING), Words::label));
    }

    private static <E extends Enum<E>> void labelled(CommandLine line, Class<E> type) {
        line.registerConverter(type, text -> choose(text, List.of(type.getEnumConstants()), Words::label));
    }

    private static <T> T choose(String text, List<T> choices, Function<T, String> spelling) {
        return choices.stream()
                .filter(choice -> spelling.apply(choice).equalsIgnoreCase(text))
                .findFirst()
                .orElseThrow(() -> new TypeConversionException(Sanitiser.quote(text) + " is not one of "
                        + choices.stream().map(spelling).collect(Collectors.joining(", "))));
    }
}

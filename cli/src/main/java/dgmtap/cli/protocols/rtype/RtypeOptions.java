package dgmtap.cli.protocols.rtype;

import dgmtap.cli.options.Choice;
import java.nio.ByteOrder;
import java.util.List;
import picocli.CommandLine.Option;

/** R-Type's options, which are the same for reading it and for speaking it. */
public final class RtypeOptions {
    @Option(
            names = "--byte-order",
            paramLabel = "ORDER",
            converter = ByteOrderConverter.class,
            description = "Of R-Type's numbers: big (default) or little.")
    private ByteOrder byteOrder = ByteOrder.BIG_ENDIAN;

    public ByteOrder byteOrder() {
        return byteOrder;
    }

    static final class ByteOrderConverter extends Choice<ByteOrder> {
        ByteOrderConverter() {
            super(
                    List.of(ByteOrder.BIG_ENDIAN, ByteOrder.LITTLE_ENDIAN),
                    order -> order.equals(ByteOrder.BIG_ENDIAN) ? "big" : "little");
        }
    }
}

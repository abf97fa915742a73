package dgmtap.cli;

import static java.util.Objects.requireNonNull;

import dgmtap.reference.ReferencePrograms;
import dgmtap.reference.dominate.DominatePrograms;
import dgmtap.reference.rtype.RtypePrograms;
import dgmtap.text.Words;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** Which protocol a reference server or bot speaks. */
final class GameOptions {
    static final String BYTE_ORDER = "Of R-Type's numbers: big (default) or little.";

    @Option(names = "--protocol", paramLabel = "P", description = "dgmt (default), dominate or rtype.")
    private Name name = Name.DGMT;

    @Option(names = "--byte-order", paramLabel = "ORDER", description = BYTE_ORDER)
    private ByteOrder order = ByteOrder.BIG_ENDIAN;

    @CommandLine.Spec(CommandLine.Spec.Target.MIXEE)
    private CommandLine.Model.@Nullable CommandSpec command;

    enum Name {
        DGMT,
        DOMINATE,
        RTYPE
    }

    /** Null for DGMT. With another protocol, options that would have no effect are refused. */
    @Nullable
    ReferencePrograms simpleGame(String... onlyForDgmt) {
        for (String option : name == Name.DGMT ? new String[0] : onlyForDgmt) {
            if (requireNonNull(command).commandLine().getParseResult().hasMatchedOption(option)) {
                throw new Failure(option + " is for DGMT, and does not apply to --protocol " + Words.label(name));
            }
        }
        return switch (name) {
            case DGMT -> null;
            case DOMINATE -> new DominatePrograms();
            case RTYPE -> new RtypePrograms(order);
        };
    }
}

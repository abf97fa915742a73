package dgmtap.cli.protocols.rtype;

import dgmtap.cli.wiring.CommandOptions;
import dgmtap.cli.wiring.GenericLauncher;
import dgmtap.cli.wiring.ProgramLauncher;
import dgmtap.cli.wiring.ProtocolWiring;
import dgmtap.reference.rtype.RtypeMapping;
import dgmtap.reference.rtype.RtypePrograms;
import dgmtap.replay.Mapping;
import dgmtap.replay.script.Script;
import java.util.Optional;

/** R-Type has reference programs, and uses the proxy's generic rewriters. */
public final class RtypeWiring implements ProtocolWiring {
    @Override
    public Optional<ProgramLauncher> programs(CommandOptions options) {
        return Optional.of(new GenericLauncher(
                new RtypePrograms(options.get(RtypeOptions.class).byteOrder())));
    }

    @Override
    public Optional<Mapping> replayMapping(CommandOptions options, Script script) {
        return Optional.of(new RtypeMapping());
    }
}

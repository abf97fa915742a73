package dgmtap.cli.protocols.dominate;

import dgmtap.cli.wiring.CommandOptions;
import dgmtap.cli.wiring.GenericLauncher;
import dgmtap.cli.wiring.ProgramLauncher;
import dgmtap.cli.wiring.ProtocolWiring;
import dgmtap.reference.dominate.DominateMapping;
import dgmtap.reference.dominate.DominatePrograms;
import dgmtap.replay.Mapping;
import dgmtap.replay.script.Script;
import java.util.Optional;

/** Dominate has reference programs, and uses the proxy's generic rewriters. */
public final class DominateWiring implements ProtocolWiring {
    @Override
    public Optional<ProgramLauncher> programs(CommandOptions options) {
        return Optional.of(new GenericLauncher(new DominatePrograms()));
    }

    @Override
    public Optional<Mapping> replayMapping(CommandOptions options, Script script) {
        return Optional.of(new DominateMapping());
    }
}

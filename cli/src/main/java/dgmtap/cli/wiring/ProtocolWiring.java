package dgmtap.cli.wiring;

import dgmtap.cli.console.EventLog;
import dgmtap.probe.ProbeSuite;
import dgmtap.proxy.rewrite.RewriterFactory;
import dgmtap.replay.Mapping;
import dgmtap.replay.script.Script;
import java.util.List;
import java.util.Optional;

/**
 * Connects one protocol's optional abilities to the command line. Each method builds an ability from the protocol's own
 * options, and returns nothing if the protocol lacks it. All are called on the command's thread, and throw {@link
 * Failure} if the options are wrong.
 */
public interface ProtocolWiring {
    /** Returns those of the command's options that are refused if {@code --protocol} names another protocol. */
    default List<String> exclusiveOptions(CommandOptions options) {
        return List.of();
    }

    /**
     * Returns the protocol's own rewriters. A protocol that has none gets the generic ones.
     *
     * @param relaysPeers whether addresses are rewritten, so that further connections pass through the proxy too
     */
    default Optional<RewriterFactory> rewriters(CommandOptions options, boolean relaysPeers) {
        return Optional.empty();
    }

    /** Called once the proxy listens. Files are written here, so that a proxy that cannot start touches none. */
    default void onProxyListening(CommandOptions options, EventLog log) {}

    /** Returns what {@code server}, {@code peer} and {@code generate} run. */
    default Optional<ProgramLauncher> programs(CommandOptions options) {
        return Optional.empty();
    }

    default Optional<ProbeSuite> probeSuite(CommandOptions options) {
        return Optional.empty();
    }

    default Optional<DemoGame> demo() {
        return Optional.empty();
    }

    /** Returns what rightly differs in a replay. Without it, the bytes are sent as recorded and all is compared. */
    default Optional<Mapping> replayMapping(CommandOptions options, Script script) {
        return Optional.empty();
    }
}

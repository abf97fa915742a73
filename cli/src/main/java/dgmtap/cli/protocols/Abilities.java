package dgmtap.cli.protocols;

import dgmtap.cli.console.EventLog;
import dgmtap.cli.console.Failure;
import dgmtap.cli.wiring.CommandOptions;
import dgmtap.cli.wiring.DemoGame;
import dgmtap.cli.wiring.ProgramLauncher;
import dgmtap.cli.wiring.ProtocolWiring;
import dgmtap.probe.ProbeSuite;
import dgmtap.protocol.Protocol;
import dgmtap.proxy.rewrite.GenericRewriterFactory;
import dgmtap.proxy.rewrite.RewriterFactory;
import dgmtap.replay.Mapping;
import dgmtap.replay.script.Script;
import dgmtap.text.Words;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import picocli.CommandLine.Model.CommandSpec;

/**
 * Looks up the protocols' optional abilities in {@link ProtocolTable} for a command. Call it on the command's thread,
 * after parsing. Every method throws {@link Failure} if the options are wrong.
 */
public final class Abilities {
    private final CommandOptions options;

    public Abilities(CommandSpec command) {
        this.options = new CommandOptions(command);
    }

    /** Returns the reference programs of the protocol that {@code --protocol} names. */
    public ProgramLauncher programs() {
        return chosen("reference programs", wiring -> wiring.programs(options));
    }

    public ProbeSuite probeSuite() {
        return chosen("probe cases", wiring -> wiring.probeSuite(options));
    }

    /** Returns the mapping for one replay: the protocol's own, if it has one. */
    public Mapping replayMapping(Script script) {
        return Stream.of(ProtocolTable.values())
                .filter(row -> Words.label(row).equals(script.protocol().names().get(0)))
                .flatMap(row -> row.wiring.replayMapping(options, script).stream())
                .findFirst()
                .orElse(Mapping.NONE);
    }

    public DemoGame demo() {
        return chosen("demo", ProtocolWiring::demo);
    }

    /** Returns a function that gives any protocol's rewriters: its own if it has some, and else the generic ones. */
    public Function<Protocol, RewriterFactory> rewriters(boolean relaysPeers) {
        Map<String, RewriterFactory> byName = new HashMap<>();
        for (ProtocolTable row : ProtocolTable.values()) {
            row.wiring.rewriters(options, relaysPeers).ifPresent(own -> byName.put(Words.label(row), own));
        }
        return protocol ->
                byName.getOrDefault(protocol.names().get(0), new GenericRewriterFactory(protocol, relaysPeers));
    }

    /** Lets every protocol write its files and log its notices, once the proxy listens. */
    public void onProxyListening(EventLog log) {
        for (ProtocolTable row : ProtocolTable.values()) {
            row.wiring.onProxyListening(options, log);
        }
    }

    private <T> T chosen(String description, Function<ProtocolWiring, Optional<T>> ability) {
        ProtocolTable chosen = options.find(ProtocolMixins.Selection.class)
                .map(selection -> selection.protocol)
                .orElse(ProtocolTable.DEFAULT);
        Stream.of(ProtocolTable.values()).filter(row -> row != chosen).forEach(other -> refuseOptionsOf(other, chosen));
        return ability.apply(chosen.wiring).orElseThrow(() -> new Failure(chosen.title + " has no " + description));
    }

    private void refuseOptionsOf(ProtocolTable other, ProtocolTable chosen) {
        for (String option : other.wiring.exclusiveOptions(options)) {
            if (options.isGiven(option)) {
                throw new Failure(option + " is for " + other.title + ", and does not apply to --protocol "
                        + Words.label(chosen));
            }
        }
    }
}

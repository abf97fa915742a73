package dgmtap.cli.protocols.dgmt;

import dgmtap.cli.console.EventLog;
import dgmtap.cli.wiring.CommandOptions;
import dgmtap.cli.wiring.DemoGame;
import dgmtap.cli.wiring.ProgramLauncher;
import dgmtap.cli.wiring.ProtocolWiring;
import dgmtap.dgmt.crypto.ServerKey;
import dgmtap.probe.ProbeSuite;
import dgmtap.proxy.dgmt.DgmtRewriterFactory;
import dgmtap.proxy.rewrite.RewriterFactory;
import dgmtap.reference.dgmt.replay.DgmtMapping;
import dgmtap.replay.Mapping;
import dgmtap.replay.script.Script;
import java.security.SecureRandom;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** DGMT has every optional ability: rewriters, reference programs, probe cases and the demo. */
public final class DgmtWiring implements ProtocolWiring {
    /** The other protocols accept {@code --full}, and ignore it. */
    @Override
    public List<String> exclusiveOptions(CommandOptions options) {
        return options
                .namesIn(Set.of(
                        DgmtServerOptions.class,
                        DgmtPeerOptions.class,
                        DgmtGenerateOptions.class,
                        DgmtPlayOptions.class))
                .stream()
                .filter(name -> !name.equals("--full"))
                .toList();
    }

    @Override
    public Optional<RewriterFactory> rewriters(CommandOptions options, boolean relaysPeers) {
        DgmtProxyOptions proxy = options.find(DgmtProxyOptions.class).orElseGet(DgmtProxyOptions::new);
        return Optional.of(new DgmtRewriterFactory(
                new DgmtRewriterFactory.Settings(relaysPeers, proxy.advertisedAddress(), proxy.revealKey())));
    }

    @Override
    public void onProxyListening(CommandOptions options, EventLog log) {
        options.get(DgmtProxyOptions.class).announceRevealKey(log);
    }

    @Override
    public Optional<ProgramLauncher> programs(CommandOptions options) {
        return Optional.of(new DgmtLauncher(options));
    }

    @Override
    public Optional<ProbeSuite> probeSuite(CommandOptions options) {
        return Optional.of(options.get(DgmtProbeOptions.class).suite());
    }

    @Override
    public Optional<DemoGame> demo() {
        return Optional.of(new DgmtDemo());
    }

    @Override
    public Optional<Mapping> replayMapping(CommandOptions options, Script script) {
        ServerKey key =
                options.get(DgmtAnalysisOptions.class).toSettings(options).serverKey();
        return Optional.of(new DgmtMapping(script, key, new SecureRandom()));
    }
}

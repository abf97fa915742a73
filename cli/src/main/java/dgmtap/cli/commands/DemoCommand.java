package dgmtap.cli.commands;

import static java.util.Objects.requireNonNull;

import dgmtap.analysis.Analysis;
import dgmtap.cli.console.Console;
import dgmtap.cli.console.EventLog;
import dgmtap.cli.console.Failure;
import dgmtap.cli.console.Shutdown;
import dgmtap.cli.live.LiveOptions;
import dgmtap.cli.live.LiveOutput;
import dgmtap.cli.live.LiveScreen;
import dgmtap.cli.live.ProxyRun;
import dgmtap.cli.live.UpstreamProtocol;
import dgmtap.cli.options.Addresses;
import dgmtap.cli.protocols.Abilities;
import dgmtap.cli.wiring.DemoGame;
import dgmtap.net.RemoteAddress;
import dgmtap.protocol.Protocol;
import dgmtap.protocol.Transport;
import dgmtap.reference.host.NettyHost;
import dgmtap.registry.BuiltInProtocols;
import dgmtap.stream.Endpoint;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
        name = "demo",
        header = "Watch three bots play through the proxy, on loopback, and see one of them caught cheating.",
        sortOptions = false,
        footerHeading = "%nExample:%n",
        footer = "  dgmtap demo -w demo.pcapng")
final class DemoCommand implements Callable<Integer> {
    private static final Endpoint ANY_PORT = Addresses.parse("0");

    private final Console console;

    @Spec
    private @Nullable CommandSpec spec;

    @Mixin
    private LiveOptions live = new LiveOptions();

    DemoCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        Abilities abilities = new Abilities(requireNonNull(spec));
        DemoGame game = abilities.demo();
        List<Protocol> protocols = BuiltInProtocols.withDefaults();
        if (!live.opensScreen(console)) {
            live.setDefaultFilter(game.highlightsFilter());
        }
        try (Shutdown shutdown = new Shutdown(console);
                EventLog log = new EventLog(console);
                NettyHost host = new NettyHost(log::reportBug, log::warn)) {
            LiveOutput output = new LiveOutput(console, live, protocols, Analysis::new, log);
            RemoteAddress upstream =
                    RemoteAddress.of(game.startServer(host, ANY_PORT).toSocketAddress());
            ProxyRun.Settings settings = new ProxyRun.Settings(
                    Transport.TCP,
                    ANY_PORT,
                    upstream,
                    protocols,
                    UpstreamProtocol.UNKNOWN,
                    abilities.rewriters(true),
                    List.of());
            return ProxyRun.run(settings, true, output, log, proxy -> {
                log.accept(game.introduction(proxy));
                LiveScreen screen = output.screenOrWarn();
                DemoGame.Bots bots = game.startBots(host, proxy, screen != null, log);
                if (screen == null) {
                    shutdown.await(bots.finished());
                } else {
                    CompletableFuture<?> hint = bots.finished().thenRun(() -> log.accept(game.closingHint()));
                    screen.show("demo", true, true, shutdown::isRequested);
                    hint.cancel(false);
                }
                host.run(bots.stop());
            });
        } catch (IOException e) {
            throw Failure.cannot("listen on", ANY_PORT.host(), e);
        }
    }
}

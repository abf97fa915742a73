package dgmtap.cli.commands;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dgmtap.cli.console.Console;
import dgmtap.cli.console.EventLog;
import dgmtap.cli.console.ExitStatus;
import dgmtap.cli.console.Failure;
import dgmtap.cli.console.Shutdown;
import dgmtap.cli.options.Addresses;
import dgmtap.cli.protocols.Abilities;
import dgmtap.cli.protocols.ProtocolMixins;
import dgmtap.cli.wiring.ProgramLauncher;
import dgmtap.reference.ReferencePrograms;
import dgmtap.reference.RunningServer;
import dgmtap.reference.host.NettyHost;
import dgmtap.stream.Endpoint;
import java.io.IOException;
import java.security.SecureRandom;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "server",
        header = "Run the reference server, for clients of every revision, until Ctrl-C.",
        sortOptions = false,
        footerHeading = "%nExample:%n",
        footer = "  dgmtap server --listen 1379 --export-key server.pem")
final class ServerCommand implements Callable<Integer> {
    private final Console console;

    @Spec
    private @Nullable CommandSpec spec;

    @Option(
            names = "--listen",
            paramLabel = "[HOST:]PORT",
            description =
                    "Default: 127.0.0.1:1379, or 8822 for Dominate and 4259 for R-Type. Port 0 takes any that is free.")
    private @Nullable Endpoint listen;

    @Mixin
    ProtocolMixins.ForServer protocolOptions = new ProtocolMixins.ForServer();

    ServerCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        ProgramLauncher launcher = new Abilities(requireNonNull(spec)).programs();
        try (Shutdown shutdown = new Shutdown(console)) {
            launcher.withServer(console, setup -> serve(setup, shutdown));
        }
        return ExitStatus.OK;
    }

    private void serve(ProgramLauncher.ServerSetup setup, Shutdown shutdown) {
        ReferencePrograms programs = setup.programs();
        Endpoint local = requireNonNullElse(listen, Addresses.parse(Integer.toString(programs.defaultPort())));
        try (EventLog log = new EventLog(console);
                NettyHost host = new NettyHost(log::reportBug, log::warn)) {
            RunningServer server = host.call(() -> programs.serve(host, local, new SecureRandom(), log));
            setup.onListening().run();
            console.say("listening on " + server.endpoint() + setup.description());
            shutdown.await();
            host.run(server.stop());
        } catch (IOException e) {
            throw Failure.cannot("listen on", local, e);
        }
    }
}

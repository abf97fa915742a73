package dgmtap.cli.commands;

import static java.util.Objects.requireNonNull;

import dgmtap.cli.console.Console;
import dgmtap.cli.console.EventLog;
import dgmtap.cli.console.Failure;
import dgmtap.cli.console.Shutdown;
import dgmtap.cli.live.LiveOptions;
import dgmtap.cli.live.LiveOutput;
import dgmtap.cli.live.LiveScreen;
import dgmtap.cli.live.ProxyAddresses;
import dgmtap.cli.live.ProxyRun;
import dgmtap.cli.live.UpstreamProtocol;
import dgmtap.cli.options.Filters;
import dgmtap.cli.options.TransportAddress;
import dgmtap.cli.protocols.Abilities;
import dgmtap.cli.protocols.AnalysisOptions;
import dgmtap.cli.protocols.ProtocolMixins;
import dgmtap.filter.FilterException;
import dgmtap.protocol.Protocol;
import dgmtap.protocol.Transport;
import dgmtap.proxy.fault.BadRuleException;
import dgmtap.proxy.fault.FaultRule;
import dgmtap.stream.Endpoint;
import dgmtap.text.Sanitiser;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "proxy",
        header = "Stand between clients and a server, and check the whole game as it happens, peer links included.",
        sortOptions = false,
        footerHeading = "%nExamples:%n",
        footer = {
            "  dgmtap proxy --listen 1380 --upstream 1379 -w game.pcapng",
            "  dgmtap proxy --listen udp/5353 --upstream udp/53 --plugin dns",
            "  dgmtap proxy --listen 1380 --upstream 1379 \\",
            "      --fault 'type == ROUND && round_number == 50 => corrupt signature once'"
        })
final class ProxyCommand implements Callable<Integer> {

    private final Console console;

    @Spec
    private @Nullable CommandSpec spec;

    @Option(
            names = "--listen",
            paramLabel = "[udp/][HOST:]PORT",
            required = true,
            converter = TransportAddress.Converter.class,
            description = "Where clients connect.")
    private TransportAddress listen = TransportAddress.parse("0");

    @Option(
            names = "--upstream",
            paramLabel = "[udp/][HOST:]PORT",
            required = true,
            converter = TransportAddress.Converter.class,
            description = "The server.")
    private TransportAddress upstream = TransportAddress.parse("0");

    @Mixin
    private LiveOptions live = new LiveOptions();

    @Option(
            names = "--no-peers",
            description = "Rewrite no addresses. Links between peers, and UDP, then bypass the proxy.")
    private boolean noPeers;

    @Mixin
    ProtocolMixins.ForProxy protocolOptions = new ProtocolMixins.ForProxy();

    @Option(
            names = "--fault",
            paramLabel = "RULE",
            description = "FILTER => ACTION [once] [probability P] [seed N], where ACTION is delay TIME, drop,"
                    + " duplicate, corrupt FIELD, split or close.")
    private List<String> faults = new ArrayList<>();

    @Mixin
    private AnalysisOptions options = new AnalysisOptions();

    ProxyCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        ProxyAddresses.check(listen, upstream);
        Abilities abilities = new Abilities(requireNonNull(spec));
        List<Protocol> protocols = options.protocols();
        ProxyRun.Settings settings = settings(protocols, abilities);
        try (Shutdown shutdown = new Shutdown(console);
                EventLog log = new EventLog(console)) {
            LiveOutput output = new LiveOutput(console, live, protocols, options::newAnalysis, log);
            return ProxyRun.run(
                    settings,
                    options.descriptionFiles(),
                    changed -> settings(changed, abilities),
                    options.verifies(),
                    output,
                    log,
                    endpoint -> {
                        abilities.onProxyListening(log);
                        settings.expected().notice().ifPresent(log);
                        log.accept("listening on " + listen.format(endpoint) + ", for the server " + upstream
                                + "; Ctrl-C ends with a summary");
                        LiveScreen screen = output.screenOrWarn();
                        if (screen == null) {
                            shutdown.await();
                        } else {
                            screen.show("proxy " + listen.format(endpoint), true, false, shutdown::isRequested);
                        }
                    });
        }
    }

    private ProxyRun.Settings settings(List<Protocol> protocols, Abilities abilities) {
        List<FaultRule> rules =
                faults.stream().map(text -> parseFault(text, protocols)).toList();
        return new ProxyRun.Settings(
                listen.transport(),
                Endpoint.of(listen.address().preferred()),
                upstream.address(),
                protocols,
                UpstreamProtocol.of(listen.port(), upstream.port(), protocols, options.protocolsByPort(protocols)),
                abilities.rewriters(!noPeers),
                rules);
    }

    private FaultRule parseFault(String text, List<Protocol> protocols) {
        try {
            FaultRule rule = FaultRule.parse(text, protocols);
            if (listen.transport() == Transport.UDP) {
                rule.requireSuitsDatagrams();
            }
            return rule;
        } catch (FilterException e) {
            throw Filters.pointAt(text, e);
        } catch (BadRuleException e) {
            throw new Failure("bad fault rule " + Sanitiser.quote(text) + ": " + e.getMessage());
        }
    }
}

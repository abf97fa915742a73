package dgmtap.cli;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.crypto.ServerKey;
import dgmtap.net.LocalAddresses;
import dgmtap.net.RemoteAddress;
import dgmtap.protocol.Protocol;
import dgmtap.proxy.dgmt.DgmtRewriterFactory;
import dgmtap.proxy.fault.FaultRule;
import dgmtap.stream.Endpoint;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

@Command(
        name = "proxy",
        header = "Stand between clients and a server, and check the whole game as it happens, peer links included.",
        sortOptions = false,
        footerHeading = "%nExamples:%n",
        footer = {
            "  dgmtap proxy --listen 1380 --upstream 1379 -w game.pcapng",
            "  dgmtap proxy --listen 1380 --upstream 1379 \\",
            "      --fault 'type == ROUND && round_number == 50 => corrupt signature once'"
        })
final class ProxyCommand implements Callable<Integer> {
    private static final int KEY_BITS = 2048;

    private final Console console;

    @Option(names = "--listen", paramLabel = "[HOST:]PORT", required = true, description = "Where clients connect.")
    private Endpoint listen = Addresses.parse("0");

    @Option(names = "--upstream", paramLabel = "[HOST:]PORT", required = true, description = "The server.")
    private RemoteAddress upstream = Addresses.parseRemote("0");

    @Mixin
    private LiveOptions live = new LiveOptions();

    @Option(
            names = "--no-peers",
            description = "Rewrite no addresses. Links between peers, and UDP, then bypass the proxy.")
    private boolean noPeers;

    @Option(
            names = "--advertise",
            paramLabel = "HOST",
            description = "Where clients are told that their peers are. Default: the address that they dialled.")
    private @Nullable String advertise;

    @Option(names = "--reveal", description = "Swap in the proxy's own RSA key, and show passwords.")
    private boolean reveal;

    @Option(
            names = "--export-key",
            paramLabel = "FILE",
            description = "With --reveal: write that key, for --server-key.")
    private @Nullable Path keyFile;

    @Option(
            names = "--fault",
            paramLabel = "RULE",
            description = "FILTER => ACTION [once] [probability P] [seed N], where ACTION is delay TIME, drop,"
                    + " duplicate, corrupt FIELD, split or close.")
    private List<String> faults = new ArrayList<>();

    @Mixin
    private ProtocolOptions options = new ProtocolOptions();

    ProxyCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        checkOptions();
        ServerKey key = reveal ? ServerKey.generate(KEY_BITS, new SecureRandom()) : null;
        List<Protocol> protocols = key == null ? options.protocols() : options.protocols(key);
        List<FaultRule> rules =
                faults.stream().map(text -> Filters.parseFault(text, protocols)).toList();
        Map<Integer, Protocol> byPort = options.protocolsByPort(protocols);
        // Connections are recorded as if they went to the server's port, which the user may know by the proxy's.
        Optional.ofNullable(byPort.get(listen.port()))
                .ifPresent(protocol -> byPort.putIfAbsent(upstream.port(), protocol));
        ProxyRun.Settings settings = new ProxyRun.Settings(
                listen,
                upstream,
                protocols,
                byPort,
                new DgmtRewriterFactory.Settings(!noPeers, advertised(), key),
                rules);
        try (Shutdown shutdown = new Shutdown();
                EventLog log = new EventLog(console)) {
            LiveOutput output = new LiveOutput(console, live, protocols, log);
            return ProxyRun.run(settings, options.verifies(), output, log, endpoint -> {
                if (key != null && keyFile != null) {
                    OutputFile.writeKey(keyFile, key, log);
                }
                if (reveal) {
                    log.accept("--reveal is on: clients get the proxy's key, and their passwords are shown");
                }
                log.accept(
                        "listening on " + endpoint + ", for the server " + upstream + "; Ctrl-C ends with a summary");
                LiveScreen screen = output.takeScreen();
                if (screen == null) {
                    shutdown.await();
                } else {
                    screen.show("proxy " + endpoint, true, false, shutdown::isRequested);
                }
            });
        }
    }

    private void checkOptions() {
        if (upstream.addresses().stream()
                .anyMatch(address -> LocalAddresses.reaches(address, listen.toSocketAddress()))) {
            throw new Failure("--upstream is the proxy's own address; give the server's");
        } else if (keyFile != null && !reveal) {
            throw new Failure("--export-key writes the key of --reveal, which is off");
        } else if (reveal && options.revealsSecrets()) {
            throw new Failure("--server-key shows passwords already, so leave --reveal out");
        }
    }

    private @Nullable Bytes advertised() {
        try {
            Bytes address =
                    advertise == null ? null : Addresses.resolve(advertise).address();
            if (address != null && address.size() != 4) {
                throw new Failure("--advertise needs an IPv4 address, since the protocol has room for no other");
            }
            return address;
        } catch (TypeConversionException e) {
            throw new Failure("--advertise: " + e.getMessage());
        }
    }
}

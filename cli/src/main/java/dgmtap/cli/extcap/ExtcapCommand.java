package dgmtap.cli.extcap;

import static java.util.Objects.requireNonNull;

import dgmtap.cli.console.Console;
import dgmtap.cli.console.EventLog;
import dgmtap.cli.console.ExitStatus;
import dgmtap.cli.console.Failure;
import dgmtap.cli.console.Printer;
import dgmtap.cli.console.Shutdown;
import dgmtap.cli.files.OutputFile;
import dgmtap.cli.live.ProxyAddresses;
import dgmtap.cli.live.ProxyRun;
import dgmtap.cli.live.UpstreamProtocol;
import dgmtap.cli.options.TransportAddress;
import dgmtap.cli.protocols.Abilities;
import dgmtap.cli.protocols.AnalysisOptions;
import dgmtap.cli.protocols.ProtocolMixins;
import dgmtap.live.Recording;
import dgmtap.packet.PacketEncoder;
import dgmtap.protocol.Protocol;
import dgmtap.stream.Endpoint;
import dgmtap.text.Sanitiser;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import picocli.CommandLine.TypeConversionException;

/**
 * What Wireshark runs for the interface {@code dgmtap}. Wireshark shows all that goes to standard error as a failure,
 * so nothing else is written there.
 */
@Command(
        name = "extcap",
        hidden = true,
        header = "Run the proxy as a capture interface. Wireshark calls this.",
        sortOptions = false)
public final class ExtcapCommand implements Callable<Integer> {
    private static final String NO_FILTERS = "the proxy takes no capture filter; use a display filter";
    private static final String WINDOWS_PIPES = "\\\\.\\pipe\\";

    private final Console console;

    @Spec
    private @Nullable CommandSpec spec;

    @Option(names = "--extcap-interfaces", description = "List the interface.")
    boolean listsInterfaces;

    @Option(names = "--extcap-dlts", description = "Print the link type.")
    boolean listsLinkTypes;

    @Option(names = "--extcap-config", description = "List the interface's options.")
    boolean listsOptions;

    @Option(names = "--extcap-version", arity = "0..1", paramLabel = "VERSION", description = "Wireshark's version.")
    String wiresharkVersion = "";

    @Option(names = "--extcap-interface", paramLabel = "NAME", description = "The interface, which is dgmtap.")
    private String interfaceName = ExtcapQuery.INTERFACE;

    @Option(names = "--extcap-capture-filter", paramLabel = "FILTER", description = "It must be empty.")
    private String captureFilter = "";

    @Option(names = "--capture", description = "Run the proxy until Wireshark stops it.")
    private boolean captures;

    @Option(names = "--fifo", paramLabel = "PIPE", description = "Where the packets go, as pcapng.")
    private @Nullable String fifo;

    @Option(names = "--listen", paramLabel = "[udp/][HOST:]PORT", description = "Where clients connect.")
    private String listen = ExtcapQuery.DEFAULT_LISTEN;

    @Option(names = "--upstream", paramLabel = "[udp/][HOST:]PORT", description = "The server.")
    private String upstream = ExtcapQuery.DEFAULT_UPSTREAM;

    @Option(names = "--no-peers", description = "Rewrite no addresses.")
    private boolean noPeers;

    @Mixin
    ProtocolMixins.ForProxy protocolOptions = new ProtocolMixins.ForProxy();

    @Mixin
    private AnalysisOptions options = new AnalysisOptions();

    public ExtcapCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        if (!interfaceName.equals(ExtcapQuery.INTERFACE)) {
            throw new Failure(
                    "there is no interface " + Sanitiser.quote(interfaceName) + ", only " + ExtcapQuery.INTERFACE);
        } else if (captures) {
            return capture();
        }
        Printer out = console.printer();
        out.raw(answer());
        out.flush();
        return ExitStatus.OK;
    }

    private String answer() {
        var parsed = requireNonNull(spec).commandLine().getParseResult();
        for (ExtcapQuery query : ExtcapQuery.values()) {
            if (parsed.hasMatchedOption(query.option)) {
                return query.answer;
            }
        }
        // Wireshark asks whether a filter is valid, and takes any output for a no.
        if (parsed.hasMatchedOption("--extcap-capture-filter")) {
            return captureFilter.isBlank() ? "" : NO_FILTERS + "\n";
        }
        throw new Failure("this command is for Wireshark to call; see dgmtap wireshark install");
    }

    private int capture() {
        if (fifo == null) {
            throw new Failure("--capture needs --fifo");
        }
        CompletableFuture<String> writeFailure = new CompletableFuture<>();
        // The pipe is opened before anything can fail, since Wireshark waits for that.
        try (EventLog log = new EventLog(console);
                OutputStream pipe = open(fifo, log);
                Shutdown shutdown = new Shutdown(console)) {
            ProxyRun.Settings settings = settings();
            Recording recording = new Recording(fifo, pipe, PacketEncoder.LINK_TYPE, writeFailure::complete);
            int status = ProxyRun.record(settings, recording, log, () -> shutdown.await(writeFailure, parentExit()));
            // A pipe fails when Wireshark closes it, which is the usual end.
            if (writeFailure.isDone() && !fifo.startsWith(WINDOWS_PIPES) && Files.isRegularFile(Path.of(fifo))) {
                throw new Failure("cannot write all packets to " + fifo);
            }
            return status;
        } catch (IOException e) {
            throw Failure.cannot("write", fifo, e);
        }
    }

    private static OutputStream open(String fifo, EventLog log) throws IOException {
        // Even a look at a pipe of Windows would use up its one connection.
        return fifo.startsWith(WINDOWS_PIPES)
                ? new FileOutputStream(fifo)
                : OutputFile.CAPTURE.create(Path.of(fifo), log);
    }

    /** On Windows, Wireshark ends only the batch file that started this process. Anywhere, it may crash. */
    private static CompletableFuture<?> parentExit() {
        return ProcessHandle.current().parent().map(ProcessHandle::onExit).orElseGet(CompletableFuture::new);
    }

    private ProxyRun.Settings settings() {
        if (!captureFilter.isBlank()) {
            throw new Failure(NO_FILTERS);
        }
        TransportAddress from = address("--listen", listen);
        TransportAddress to = address("--upstream", upstream);
        ProxyAddresses.check(from, to);
        if (from.port().number() == 0) {
            throw new Failure("--listen needs a port other than 0, since Wireshark could not show which was chosen");
        }
        List<Protocol> protocols = options.protocols();
        return new ProxyRun.Settings(
                from.transport(),
                Endpoint.of(from.address().preferred()),
                to.address(),
                protocols,
                UpstreamProtocol.of(from.port(), to.port(), protocols, options.protocolsByPort(protocols)),
                new Abilities(requireNonNull(spec)).rewriters(!noPeers),
                List.of());
    }

    private static TransportAddress address(String option, String text) {
        try {
            return TransportAddress.parse(text.strip());
        } catch (TypeConversionException e) {
            throw new Failure(option + ": " + e.getMessage());
        }
    }
}

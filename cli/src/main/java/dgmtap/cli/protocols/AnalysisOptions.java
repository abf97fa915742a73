package dgmtap.cli.protocols;

import static java.util.Objects.requireNonNull;

import dgmtap.analysis.Analysis;
import dgmtap.analysis.AnalysisListener;
import dgmtap.cli.console.Failure;
import dgmtap.cli.protocols.dgmt.DgmtAnalysisOptions;
import dgmtap.cli.protocols.rtype.RtypeOptions;
import dgmtap.cli.wiring.CommandOptions;
import dgmtap.described.DescribedProtocol;
import dgmtap.described.Descriptions;
import dgmtap.finding.CommonRules;
import dgmtap.finding.Rule;
import dgmtap.protocol.Port;
import dgmtap.protocol.Protocol;
import dgmtap.protocol.Transport;
import dgmtap.recognition.Ports;
import dgmtap.registry.BuiltInProtocols;
import dgmtap.text.Sanitiser;
import dgmtap.trace.Definition;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options that say which protocols are read, and how their traffic is checked. */
public final class AnalysisOptions {
    /** The codes of findings that mean that an option is wrong, rather than the traffic. */
    public static final Set<String> FINDINGS_ABOUT_OPTIONS = DgmtAnalysisOptions.FINDINGS_ABOUT_OPTIONS;

    @Spec(Spec.Target.MIXEE)
    private @Nullable CommandSpec command;

    @Mixin
    private DgmtAnalysisOptions dgmt = new DgmtAnalysisOptions();

    @Option(
            names = "--decode-as",
            paramLabel = "PORT=PROTOCOL",
            description = "Take this server port for dgmt, dominate, rtype or a plug-in's protocol."
                    + " tcp/PORT or udp/PORT names one transport.")
    private List<String> decodeAs = new ArrayList<>();

    @Option(names = "-d", paramLabel = "RULE", description = "The same in tshark's words: tcp.port==7000,dgmt.")
    private List<String> tsharkDecodeAs = new ArrayList<>();

    @Mixin
    private RtypeOptions rtype = new RtypeOptions();

    @Option(
            names = "--plugin",
            paramLabel = "PLUGIN",
            description = "Read another protocol: a NAME from dgmtap protocols, a description FILE.ksy, or a FILE.jar,"
                    + " whose code is run.")
    private List<Path> plugins = new ArrayList<>();

    private DescriptionFiles descriptionFiles = DescriptionFiles.NONE;

    /** The rules of all protocols, and the common ones. */
    public static List<Rule> allRules(List<Protocol> protocols) {
        return Stream.concat(CommonRules.ALL.stream(), protocols.stream().flatMap(p -> p.rules().stream()))
                .sorted(Comparator.comparing(Rule::severity).thenComparing(Rule::code))
                .toList();
    }

    /** Returns the built-in protocols and the plug-ins' as the options set them up, or throws {@link Failure}. */
    public List<Protocol> protocols() {
        CommandOptions options = new CommandOptions(requireNonNull(command));
        List<Protocol> all = new ArrayList<>(BuiltInProtocols.create(dgmt.toSettings(options), rtype.byteOrder()));
        Map<Path, DescribedProtocol> byFile = new LinkedHashMap<>();
        for (Path plugin : plugins) {
            all.addAll(Plugins.load(plugin, all));
            if (Plugins.isDescriptionFile(plugin) && all.get(all.size() - 1) instanceof DescribedProtocol described) {
                byFile.put(plugin, described);
            }
        }
        descriptionFiles = new DescriptionFiles(List.copyOf(all), byFile);
        // This reports a mistake in --decode-as before any file is created.
        protocolsByPort(all);
        return List.copyOf(all);
    }

    /** Returns what the last call of {@link #protocols} gave, with the description files that it read. */
    public DescriptionFiles descriptionFiles() {
        return descriptionFiles;
    }

    /** Adds the protocols that a trace defines, unless one of the same name is among those given. */
    public List<Protocol> withDefinitions(List<Protocol> given, List<Definition> definitions) {
        List<Protocol> all = new ArrayList<>(given);
        for (Definition definition : definitions) {
            if (all.stream().noneMatch(known -> known.names().stream().anyMatch(definition.name()::equalsIgnoreCase))) {
                all.add(load(definition));
            }
        }
        return List.copyOf(all);
    }

    /** Returns a new, modifiable map of the server ports that the protocols state or {@code --decode-as} assigns. */
    public Map<Port, Protocol> protocolsByPort(List<Protocol> protocols) {
        Map<Port, Protocol> byPort = new HashMap<>();
        Stream<String> translated = tsharkDecodeAs.stream().flatMap(TsharkDecodeAs::translate);
        for (String text : Stream.concat(decodeAs.stream(), translated).toList()) {
            Matcher parts =
                    Pattern.compile("(?i)(?:(tcp|udp)/)?(\\d{1,5})=(.+)").matcher(text);
            if (!parts.matches() || Integer.parseInt(parts.group(2)) > 0xFFFF) {
                throw new Failure("--decode-as takes PORT=PROTOCOL, as in 8822=dominate, not " + Sanitiser.quote(text));
            }
            Protocol protocol = protocolNamed(parts.group(3), protocols);
            for (Transport transport : Transport.values()) {
                boolean isNamed = transport.name().equalsIgnoreCase(parts.group(1));
                // A protocol on TCP may have datagrams that belong to its connections, but not the reverse.
                boolean isPossible =
                        transport == Transport.UDP || protocol.transports().contains(transport);
                if (isNamed && !isPossible) {
                    throw new Failure("--decode-as: " + protocol.names().get(0) + " lives on UDP alone, not on TCP");
                } else if (isNamed || (isPossible && parts.group(1) == null)) {
                    byPort.put(new Port(transport, Integer.parseInt(parts.group(2))), protocol);
                }
            }
        }
        return Ports.of(protocols, byPort);
    }

    private Protocol load(Definition definition) {
        String what = "the trace's description of " + Sanitiser.quote(definition.name());
        try {
            Protocol protocol = definitionLoader().load(definition);
            if (!protocol.names().equals(List.of(definition.name()))) {
                throw new Failure(what + " describes another protocol");
            }
            return protocol;
        } catch (IllegalArgumentException e) {
            throw new Failure(what + " cannot be used, so pass its file with --plugin: " + e.getMessage());
        }
    }

    private static Protocol protocolNamed(String name, List<Protocol> protocols) {
        return protocols.stream()
                .filter(protocol -> protocol.names().stream().anyMatch(name::equalsIgnoreCase))
                .findFirst()
                .orElseThrow(() -> new Failure("--decode-as: there is no protocol " + Sanitiser.quote(name)
                        + "; there are "
                        + protocols.stream().map(each -> each.names().get(0)).collect(Collectors.joining(", "))));
    }

    /** Returns what makes protocols from the definitions in a trace's header. */
    public Definition.Loader definitionLoader() {
        return Descriptions::load;
    }

    public Analysis newAnalysis(List<Protocol> protocols, AnalysisListener listener) {
        Analysis analysis = new Analysis(protocols, protocolsByPort(protocols), listener);
        analysis.suggestOptions(traffic -> Plugins.suggestion(traffic, protocols));
        return analysis;
    }

    public boolean verifies() {
        return dgmt.verifies();
    }
}

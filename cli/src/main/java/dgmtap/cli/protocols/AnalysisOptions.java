package dgmtap.cli.protocols;

import static java.util.Objects.requireNonNull;

import dgmtap.analysis.Analysis;
import dgmtap.analysis.AnalysisListener;
import dgmtap.cli.console.Failure;
import dgmtap.cli.protocols.dgmt.DgmtAnalysisOptions;
import dgmtap.cli.protocols.rtype.RtypeOptions;
import dgmtap.cli.wiring.CommandOptions;
import dgmtap.finding.CommonRules;
import dgmtap.finding.Rule;
import dgmtap.protocol.Protocol;
import dgmtap.registry.BuiltInProtocols;
import dgmtap.text.Sanitiser;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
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
            description = "Take this server port for dgmt, dominate, rtype or a plug-in's protocol.")
    private List<String> decodeAs = new ArrayList<>();

    @Mixin
    private RtypeOptions rtype = new RtypeOptions();

    @Option(
            names = "--plugin",
            paramLabel = "FILE.jar",
            description = "Load further protocols. This runs the jar's code.")
    private List<Path> plugins = new ArrayList<>();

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
        plugins.forEach(jar -> all.addAll(Plugins.load(jar, all)));
        // This reports a mistake in --decode-as before any file is created.
        protocolsByPort(all);
        return List.copyOf(all);
    }

    /** Returns a new, modifiable map of the server ports that {@code --decode-as} assigns. */
    public Map<Integer, Protocol> protocolsByPort(List<Protocol> protocols) {
        Map<Integer, Protocol> byPort = new HashMap<>();
        for (String text : decodeAs) {
            Matcher parts = Pattern.compile("(\\d{1,5})=(.+)").matcher(text);
            if (!parts.matches() || Integer.parseInt(parts.group(1)) > 0xFFFF) {
                throw new Failure("--decode-as takes PORT=PROTOCOL, as in 8822=dominate, not " + Sanitiser.quote(text));
            }
            byPort.put(
                    Integer.valueOf(parts.group(1)),
                    protocols.stream()
                            .filter(protocol -> protocol.names().stream().anyMatch(parts.group(2)::equalsIgnoreCase))
                            .findFirst()
                            .orElseThrow(() -> new Failure("--decode-as: there is no protocol "
                                    + Sanitiser.quote(parts.group(2)) + "; there are "
                                    + protocols.stream()
                                            .map(each -> each.names().get(0))
                                            .collect(Collectors.joining(", ")))));
        }
        return byPort;
    }

    public Analysis newAnalysis(List<Protocol> protocols, AnalysisListener listener) {
        return new Analysis(protocols, protocolsByPort(protocols), listener);
    }

    public boolean verifies() {
        return dgmt.verifies();
    }
}

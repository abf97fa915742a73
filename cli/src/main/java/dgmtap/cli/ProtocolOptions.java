package dgmtap.cli;

import dgmtap.analysis.Analysis;
import dgmtap.analysis.AnalysisListener;
import dgmtap.bytes.Bytes;
import dgmtap.dgmt.DgmtProtocol;
import dgmtap.dgmt.board.PenaltyRule;
import dgmtap.dgmt.check.DgmtOptions;
import dgmtap.dgmt.crypto.ServerKey;
import dgmtap.dgmt.crypto.UnusableKeyException;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dominate.DominateProtocol;
import dgmtap.finding.CommonRules;
import dgmtap.finding.Rule;
import dgmtap.protocol.Protocol;
import dgmtap.rtype.RtypeProtocol;
import dgmtap.text.Sanitiser;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.nio.file.Files;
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
import picocli.CommandLine.Option;

/** The options that say how traffic is judged. */
final class ProtocolOptions {
    private static final int MAX_KEY_FILE_BYTES = 1 << 20;

    @Option(names = "--no-verify", description = "Do not verify signatures; they count as unverifiable.")
    private boolean noVerify;

    @Option(
            names = "--revision",
            paramLabel = "R",
            description = "Judge by this revision, whatever the hellos announce: 1.2.0.4, 1.2.0.3, 1.1.0.1 or 1.1.0.0.")
    private @Nullable Revision revision;

    @Option(
            names = "--rules",
            paramLabel = "RULE",
            description =
                    "The penalty rule for replaying boards: none, ring or all. Default: whichever explains the moves.")
    private @Nullable PenaltyRule rule;

    @Option(
            names = "--server-key",
            paramLabel = "FILE",
            description = "The server's private RSA key (PEM or DER), to decrypt passwords.")
    private @Nullable Path serverKey;

    @Option(
            names = "--decode-as",
            paramLabel = "PORT=PROTOCOL",
            description = "Take this server port for dgmt, dominate, rtype or a plug-in's protocol.")
    private List<String> decodeAs = new ArrayList<>();

    @Option(names = "--byte-order", paramLabel = "ORDER", description = GameOptions.BYTE_ORDER)
    private ByteOrder order = ByteOrder.BIG_ENDIAN;

    @Option(
            names = "--plugin",
            paramLabel = "FILE.jar",
            description = "Load further protocols. This runs the jar's code.")
    private List<Path> plugins = new ArrayList<>();

    static List<Protocol> defaultProtocols() {
        return new ProtocolOptions().protocols();
    }

    /** The rules of all protocols, and the common ones. */
    static List<Rule> allRules(List<Protocol> protocols) {
        return Stream.concat(CommonRules.ALL.stream(), protocols.stream().flatMap(p -> p.rules().stream()))
                .sorted(Comparator.comparing(Rule::severity).thenComparing(Rule::code))
                .toList();
    }

    List<Protocol> protocols() {
        return protocols(serverKey == null ? null : readKey(serverKey));
    }

    List<Protocol> protocols(@Nullable ServerKey key) {
        Set<PenaltyRule> rules = rule == null ? DgmtOptions.DEFAULTS.penaltyRules() : Set.of(rule);
        List<Protocol> all = new ArrayList<>(List.of(
                new DgmtProtocol(new DgmtOptions(!noVerify, revision, rules, key)),
                new DominateProtocol(),
                new RtypeProtocol(order)));
        plugins.forEach(jar -> all.addAll(Plugins.load(jar, all)));
        // A mistake there is to be told before any file is made.
        protocolsByPort(all);
        return List.copyOf(all);
    }

    Map<Integer, Protocol> protocolsByPort(List<Protocol> protocols) {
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

    Analysis newAnalysis(List<Protocol> protocols, AnalysisListener listener) {
        return new Analysis(protocols, protocolsByPort(protocols), listener);
    }

    boolean verifies() {
        return !noVerify;
    }

    boolean revealsSecrets() {
        return serverKey != null;
    }

    private static ServerKey readKey(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            return ServerKey.parse(Bytes.wrap(in.readNBytes(MAX_KEY_FILE_BYTES)));
        } catch (IOException e) {
            throw Failure.cannot("read the key", file, e);
        } catch (UnusableKeyException e) {
            throw new Failure("cannot use the key " + file + ": " + e.getMessage());
        }
    }
}

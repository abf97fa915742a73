package dgmtap.cli;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.DgmtProtocol;
import dgmtap.dgmt.board.PenaltyRule;
import dgmtap.dgmt.check.DgmtOptions;
import dgmtap.dgmt.crypto.ServerKey;
import dgmtap.dgmt.crypto.UnusableKeyException;
import dgmtap.dgmt.wire.Revision;
import dgmtap.finding.CommonRules;
import dgmtap.finding.Rule;
import dgmtap.protocol.Protocol;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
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

    static List<Protocol> defaultProtocols() {
        return new ProtocolOptions().protocols();
    }

    /** The rules of all protocols, and the common ones. */
    static List<Rule> allRules() {
        return Stream.concat(
                        CommonRules.ALL.stream(), defaultProtocols().stream().flatMap(p -> p.rules().stream()))
                .sorted(Comparator.comparing(Rule::severity).thenComparing(Rule::code))
                .toList();
    }

    List<Protocol> protocols() {
        return protocols(serverKey == null ? null : readKey(serverKey));
    }

    List<Protocol> protocols(@Nullable ServerKey key) {
        Set<PenaltyRule> rules = rule == null ? DgmtOptions.DEFAULTS.penaltyRules() : Set.of(rule);
        return List.of(new DgmtProtocol(new DgmtOptions(!noVerify, revision, rules, key)));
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

package dgmtap.cli.protocols.dgmt;

import dgmtap.bytes.Bytes;
import dgmtap.cli.console.Failure;
import dgmtap.cli.wiring.CommandOptions;
import dgmtap.dgmt.board.PenaltyRule;
import dgmtap.dgmt.check.DgmtOptions;
import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.crypto.ServerKey;
import dgmtap.dgmt.crypto.UnusableKeyException;
import dgmtap.dgmt.wire.Revision;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how DGMT traffic is checked. */
public final class DgmtAnalysisOptions {
    /** The codes of findings that mean that one of these options is wrong, rather than the traffic. */
    public static final Set<String> FINDINGS_ABOUT_OPTIONS = Set.of(DgmtRules.SERVER_KEY_MISMATCH.code());

    private static final int MAX_KEY_FILE_BYTES = 1 << 20;

    @Option(names = "--no-verify", description = "Do not verify signatures; they count as unverifiable.")
    private boolean noVerify;

    @Option(
            names = "--revision",
            paramLabel = "R",
            converter = DgmtConverters.ToRevision.class,
            description = "Judge by this revision, whatever the hellos announce: 1.2.0.4, 1.2.0.3, 1.1.0.1 or 1.1.0.0.")
    private @Nullable Revision revision;

    @Option(
            names = "--rules",
            paramLabel = "RULE",
            converter = DgmtConverters.ToPenaltyRule.class,
            description =
                    "The penalty rule for replaying boards: none, ring or all. Default: whichever explains the moves.")
    private @Nullable PenaltyRule rule;

    @Option(
            names = "--server-key",
            paramLabel = "FILE",
            description = "The server's private RSA key (PEM or DER), to decrypt passwords.")
    private @Nullable Path serverKey;

    /**
     * Returns the settings for the protocol. Passwords are decrypted with the key of {@code --server-key}, or with that
     * of the proxy's {@code --reveal}.
     *
     * @throws Failure if the key cannot be read, or the options contradict each other
     */
    public DgmtOptions toSettings(CommandOptions options) {
        Set<PenaltyRule> rules = rule == null ? DgmtOptions.DEFAULTS.penaltyRules() : Set.of(rule);
        return new DgmtOptions(!noVerify, revision, rules, passwordKey(options));
    }

    public boolean verifies() {
        return !noVerify;
    }

    private @Nullable ServerKey passwordKey(CommandOptions options) {
        ServerKey revealKey = options.find(DgmtProxyOptions.class)
                .map(DgmtProxyOptions::revealKey)
                .orElse(null);
        if (serverKey == null) {
            return revealKey;
        } else if (revealKey != null) {
            throw new Failure("--server-key shows passwords already, so leave --reveal out");
        }
        return readKey(serverKey);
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

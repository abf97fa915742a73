package dgmtap.cli.protocols.dgmt;

import dgmtap.bytes.Bytes;
import dgmtap.cli.console.EventLog;
import dgmtap.cli.console.Failure;
import dgmtap.cli.files.OutputFile;
import dgmtap.cli.options.Addresses;
import dgmtap.dgmt.crypto.ServerKey;
import java.nio.file.Path;
import java.security.SecureRandom;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** DGMT's options for {@code proxy}: the address that peers are given, and the interception of passwords. */
public final class DgmtProxyOptions {
    private static final int KEY_BITS = 2048;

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

    private @Nullable ServerKey generatedKey;

    /** Returns the key that the proxy gives to clients, the same on every call, or null without {@code --reveal}. */
    @Nullable
    ServerKey revealKey() {
        if (keyFile != null && !reveal) {
            throw new Failure("--export-key writes the key of --reveal, which is off");
        }
        if (reveal && generatedKey == null) {
            generatedKey = ServerKey.generate(KEY_BITS, new SecureRandom());
        }
        return generatedKey;
    }

    /** With {@code --reveal}, says that it is on, and exports the key if that was asked for. */
    void announceRevealKey(EventLog log) {
        ServerKey key = revealKey();
        if (key == null) {
            return;
        }
        if (keyFile != null) {
            OutputFile.writeKey(keyFile, key.toPem(), log);
        }
        log.accept("--reveal is on: clients get the proxy's key, and their passwords are shown");
    }

    /** Returns the IPv4 address of {@code --advertise}, or null without that option. */
    @Nullable
    Bytes advertisedAddress() {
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

package dgmtap.cli.protocols.dgmt;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** DGMT's options for {@code server}. */
public final class DgmtServerOptions {
    @Option(names = "--db", paramLabel = "FILE", description = "Accounts, results and the key. Default: dgmtap.db.")
    Path database = Path.of("dgmtap.db");

    @Option(names = "--export-key", paramLabel = "FILE", description = "Also write the private key, for --server-key.")
    @Nullable
    Path keyFile;

    @Option(
            names = "--compat",
            paramLabel = "2011",
            converter = DgmtConverters.ToCompatibility.class,
            description = "Suit the authors' programs: demand no keep-alives, send the turn order, repeat no pieces.")
    @Nullable
    Compatibility compatibility;
}

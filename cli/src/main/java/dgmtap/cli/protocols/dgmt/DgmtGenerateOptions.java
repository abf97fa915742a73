package dgmtap.cli.protocols.dgmt;

import dgmtap.cli.options.HelpOrder;
import dgmtap.dgmt.wire.Revision;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** DGMT's options for {@code generate}. */
public final class DgmtGenerateOptions {
    @Option(
            names = "--revision",
            paramLabel = "R",
            order = HelpOrder.FIRST + 1,
            converter = DgmtConverters.ToRevision.class,
            description = "1.2.0.4 (default), 1.2.0.3, 1.1.0.1 or 1.1.0.0.")
    Revision revision = Revision.LATEST;

    @Option(
            names = "--rounds",
            paramLabel = "N",
            order = HelpOrder.FIRST + 4,
            description = "In each game. Default: 100.")
    int rounds = 100;

    @Option(
            names = "--full",
            description =
                    "Add a lobby password, a kick and keep-alives. With --topology ring, every message type occurs.")
    boolean full;

    @Option(names = "--export-key", paramLabel = "FILE", description = "Also write the server's key, for --server-key.")
    @Nullable
    Path keyFile;
}

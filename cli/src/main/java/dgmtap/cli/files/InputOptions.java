package dgmtap.cli.files;

import static java.util.Objects.requireNonNull;

import dgmtap.analysis.Analysis;
import dgmtap.analysis.AnalysisListener;
import dgmtap.cli.console.Console;
import dgmtap.cli.console.Failure;
import dgmtap.input.InputSource;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The arguments that say what a command reads, in dgmtap's spelling and in tshark's. */
public final class InputOptions {
    private static final long MAX_SAMPLED_PACKETS = 20_000;

    @Spec(Spec.Target.MIXEE)
    private @Nullable CommandSpec command;

    @Parameters(paramLabel = "FILE", arity = "0..*", description = InputFile.DESCRIPTION)
    private List<Path> files = List.of();

    @Option(names = "-r", paramLabel = "FILE", description = "The same as FILE.")
    private List<Path> moreFiles = List.of();

    @Option(names = "-c", paramLabel = "N", description = "Read only the first N packets of each file.")
    private long packetLimit = InputSource.NO_LIMIT;

    /** In tshark these turn off name resolution and ask for two passes. Neither would change anything here. */
    @Option(
            names = {"-n", "-2"},
            hidden = true)
    boolean[] ignored = {};

    /** Returns at least one file. */
    public List<Path> files() {
        if (files.isEmpty() && moreFiles.isEmpty()) {
            throw new ParameterException(requireNonNull(command).commandLine(), "Missing required parameter: 'FILE'");
        }
        return Stream.concat(files.stream(), moreFiles.stream()).toList();
    }

    /** Whether all are regular files, which can be read more than once. */
    public boolean areRereadable() {
        return files().stream().allMatch(file -> !FilePaths.isDash(file) && Files.isRegularFile(file));
    }

    /**
     * Returns the names of the protocols near the start of the files, to make an error more helpful. It returns none
     * for a pipe, and for a file that cannot be read.
     */
    public Set<String> protocolsSeen(Console console, Function<AnalysisListener, Analysis> newAnalysis) {
        if (!areRereadable()) {
            return Set.of();
        }
        try (InputFile input = InputFile.open(
                files(), Math.min(packetLimit, MAX_SAMPLED_PACKETS), UnaryOperator.identity(), console, false)) {
            return input.analyse(newAnalysis.apply(AnalysisListener.SILENT))
                    .protocols()
                    .keySet();
        } catch (Failure unreadable) {
            return Set.of();
        }
    }

    /** Whether -c may leave packets unread. */
    public boolean limitsPackets() {
        return packetLimit != InputSource.NO_LIMIT;
    }

    /** Opens the files, as {@link InputFile#open} does. */
    public InputFile open(Console console, boolean showProgress) {
        return open(UnaryOperator.identity(), console, showProgress);
    }

    /** Does the same, but reads each file through the source that {@code wrapper} gives for it. */
    public InputFile open(UnaryOperator<InputSource> wrapper, Console console, boolean showProgress) {
        if (packetLimit < 1) {
            throw new Failure("-c must be at least 1, not " + packetLimit);
        }
        return InputFile.open(files(), packetLimit, wrapper, console, showProgress);
    }
}

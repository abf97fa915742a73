package dgmtap.cli.files;

import dgmtap.cli.console.Failure;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.ExecutionException;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/**
 * Checks all files on a command line before the command runs, so that one which is refused has touched nothing. Every
 * argument that is a {@link Path} takes part: as an output if {@link #OUTPUTS} names its option, and else as an input.
 */
public final class FileArguments {
    private static final Map<String, OutputFile> OUTPUTS = Map.of(
            "-o",
            OutputFile.TEXT,
            "-w",
            OutputFile.CAPTURE,
            "--trace",
            OutputFile.TRACE,
            "--export-key",
            OutputFile.KEY);

    /** SQLite keeps part of a database in files beside it. */
    private static final List<String> DATABASE_SUFFIXES = List.of("-journal", "-wal", "-shm");

    private static final Path DISCARD = Path.of("/dev/null");

    /** A file, and the option or parameter that names it. */
    private record Argument(String label, Path file) {}

    private FileArguments() {}

    /** Prints the help if it was asked for, and else checks the files and runs the command. Returns the exit status. */
    public static int checkAndRun(ParseResult parsed) {
        Integer helpStatus = CommandLine.executeHelpRequest(parsed);
        if (helpStatus != null) {
            return helpStatus;
        }
        List<CommandLine> commands = parsed.asCommandLineList();
        CommandLine command = commands.get(commands.size() - 1);
        try {
            check(command.getCommandSpec().args().stream()
                    .flatMap(FileArguments::filesOf)
                    .toList());
        } catch (Failure e) {
            throw new ExecutionException(command, e.getMessage(), e);
        }
        return new CommandLine.RunLast().execute(parsed);
    }

    private static Stream<Argument> filesOf(ArgSpec spec) {
        String label = spec instanceof OptionSpec option ? option.longestName() : spec.paramLabel();
        Object value = spec.getValue();
        return (value instanceof Collection<?> values ? values.stream() : Stream.ofNullable(value))
                .filter(Path.class::isInstance)
                .map(Path.class::cast)
                .flatMap(file -> filesBehind(label, file, spec.isPositional() || label.equals("-r")))
                .map(file -> new Argument(label, file));
    }

    private static Stream<Path> filesBehind(String label, Path file, boolean isInput) {
        if (FilePaths.isDash(file) && (isInput || OUTPUTS.containsKey(label))) {
            // The shell may have opened the stream from a file that another argument names.
            return Stream.of(isInput ? FilePaths.STANDARD_INPUT : FilePaths.STANDARD_OUTPUT);
        } else if (label.equals("--db")) {
            return Stream.concat(Stream.of(file), DATABASE_SUFFIXES.stream().map(suffix -> Path.of(file + suffix)));
        }
        return Stream.of(file);
    }

    private static void check(List<Argument> arguments) {
        for (int later = 0; later < arguments.size(); later++) {
            for (Argument earlier : arguments.subList(0, later)) {
                requireDistinct(earlier, arguments.get(later));
            }
        }
        for (Argument argument : arguments) {
            OutputFile output = OUTPUTS.get(argument.label);
            if (output != null) {
                output.requireWritable(argument.file);
            }
            // With -o, nothing is printed.
            if (output != OutputFile.TEXT && isBehindStandardOutput(argument.file)) {
                throw new Failure(
                        "standard output goes to " + argument.file + ", which " + argument.label + " names too");
            }
        }
    }

    private static boolean isBehindStandardOutput(Path file) {
        return Files.isRegularFile(file)
                && !FilePaths.isOpenStream(file)
                && FilePaths.areSame(file, FilePaths.STANDARD_OUTPUT);
    }

    private static void requireDistinct(Argument one, Argument other) {
        List<Argument> outputs = Stream.of(other, one)
                .filter(each -> OUTPUTS.containsKey(each.label))
                .toList();
        if (outputs.isEmpty() || !FilePaths.areSame(one.file, other.file)) {
            return;
        }
        Path file = outputs.get(0).file;
        String clash = one.label + " and " + other.label + " name the same file";
        if (outputs.size() == 2 && !FilePaths.areSame(file, DISCARD)) {
            throw new Failure("cannot write " + file + ": " + clash);
        } else if (Files.isRegularFile(file) || !Files.exists(file)) {
            // A terminal or a socket can be read and written at once.
            throw new Failure("cannot write " + file + ": this command uses that file already; " + clash);
        }
    }
}

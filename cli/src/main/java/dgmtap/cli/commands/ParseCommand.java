package dgmtap.cli.commands;

import dgmtap.bytes.Bytes;
import dgmtap.cli.console.Console;
import dgmtap.cli.console.ExitStatus;
import dgmtap.cli.console.Failure;
import dgmtap.cli.files.FilePaths;
import dgmtap.cli.options.Choice;
import dgmtap.ksy.CompiledDescription;
import dgmtap.ksy.dump.FileDump;
import dgmtap.ksy.yaml.DescriptionException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "parse",
        header = "Parse a plain file by a Kaitai Struct description.",
        footerHeading = "%nExample:%n",
        footer = "  dgmtap parse gif.ksy logo.gif --format json")
final class ParseCommand implements Callable<Integer> {
    private final Console console;

    @Parameters(index = "0", paramLabel = "FILE.ksy", description = "The description.")
    private Path description = Path.of("");

    @Parameters(index = "1", paramLabel = "DATA", description = "The file to parse, or - for standard input.")
    private Path data = Path.of("");

    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            converter = FormatConverter.class,
            description = "text (default) or json.")
    private FileDump.Format format = FileDump.Format.TEXT;

    @Option(
            names = {"-I", "--import-path"},
            paramLabel = "DIR",
            description = "Look for absolute imports in this folder. May be repeated.")
    private List<Path> importFolders = new ArrayList<>();

    static final class FormatConverter extends Choice<FileDump.Format> {
        FormatConverter() {
            super(FileDump.Format.class);
        }
    }

    ParseCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        try {
            CompiledDescription compiled = CompiledDescription.load(description, importFolders);
            compiled.warnings().forEach(console::warn);
            FileDump.Outcome outcome = FileDump.write(compiled.description(), readData(), format, console.out());
            outcome.problems().forEach(console::warn);
            return outcome.fits() ? ExitStatus.OK : ExitStatus.FOUND_ERROR;
        } catch (DescriptionException e) {
            throw new Failure(String.valueOf(e.getMessage()));
        }
    }

    private Bytes readData() {
        try (InputStream in = FilePaths.isDash(data) ? console.in() : Files.newInputStream(data)) {
            byte[] content = in.readNBytes(FileDump.maxDataSize());
            if (in.read() >= 0) {
                throw new Failure("cannot read " + data + ": it must be within 2 GiB and a quarter of Java's memory;"
                        + " give Java more, as in JAVA_OPTS=-Xmx8g");
            }
            return Bytes.wrap(content);
        } catch (IOException e) {
            throw Failure.cannot("read", data, e);
        }
    }
}

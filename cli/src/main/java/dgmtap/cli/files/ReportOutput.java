package dgmtap.cli.files;

import static java.util.Objects.requireNonNull;

import dgmtap.cli.console.Console;
import dgmtap.cli.console.Failure;
import dgmtap.cli.console.Printer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Writes a finished report to the file of {@code -o}, or to standard output. */
public final class ReportOutput {
    private ReportOutput() {}

    /** Runs {@code report} with a printer for the file, or for standard output if the file is null or "-". */
    public static void write(@Nullable Path file, Console console, Consumer<Printer> report) {
        if (file == null || FilePaths.isDash(file)) {
            print(console.printer(), report);
            return;
        }
        try (Writer out = Console.writerTo(OutputFile.TEXT.create(file, console::say))) {
            print(new Printer(out, false, Console.DEFAULT_COLUMNS), report);
        } catch (IOException e) {
            throw Failure.cannot("write", file, e);
        } catch (UncheckedIOException e) {
            throw Failure.cannot("write", file, requireNonNull(e.getCause()));
        }
    }

    private static void print(Printer out, Consumer<Printer> report) {
        try {
            report.accept(out);
            out.flush();
        } catch (UncheckedIOException e) {
            // The exit status must give the result even if the reader has closed the pipe.
            if (!Console.isBrokenPipe(e)) {
                throw e;
            }
        }
    }
}

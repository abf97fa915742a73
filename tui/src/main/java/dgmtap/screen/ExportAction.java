package dgmtap.screen;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dgmtap.files.FileErrors;
import dgmtap.files.PrivateFiles;
import dgmtap.journal.Journal;
import dgmtap.journal.TraceExport;
import dgmtap.screen.widget.Notices;
import dgmtap.screen.widget.Prompt;
import dgmtap.text.Words;
import dgmtap.trace.TraceWriter;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;

/**
 * Prompts for a file name, and writes the entries that pass the filter to it as a trace, on a background thread. It
 * never overwrites a file.
 */
final class ExportAction {
    private final Journal journal;
    private final Notices notices;
    private final boolean holdsSecrets;
    private CompletableFuture<?> pending = CompletableFuture.completedFuture(true);

    ExportAction(Journal journal, Notices notices, boolean holdsSecrets) {
        this.journal = journal;
        this.notices = notices;
        this.holdsSecrets = holdsSecrets;
    }

    /** Returns a prompt that suggests an unused name, and starts the export when it is accepted. */
    Prompt prompt() {
        String unusedName = IntStream.iterate(1, i -> i + 1)
                .mapToObj(i -> "export" + (i == 1 ? "" : "-" + i) + ".json")
                .filter(name -> !Files.exists(Path.of(name), LinkOption.NOFOLLOW_LINKS))
                .findFirst()
                .orElseThrow();
        return new Prompt("Export to:", unusedName, this::start);
    }

    private void start(String typed) throws Prompt.RejectedInputException {
        String name = typed.startsWith("~/") ? System.getProperty("user.home") + typed.substring(1) : typed;
        Writer out = create(name);
        TraceExport export = new TraceExport(journal);
        TraceWriter.Layout layout =
                name.matches(".*\\.(ndjson|jsonl)") ? TraceWriter.Layout.LINES : TraceWriter.Layout.DOCUMENT;
        notices.hint("Writing " + name + "…");
        pending = pending.thenRunAsync(
                () -> {
                    try (out) {
                        long count = export.write(out, layout);
                        out.flush();
                        notices.accept("wrote " + Words.count(count, "message") + " to " + name);
                    } catch (IOException | RuntimeException e) {
                        notices.accept("cannot write all of " + name + ": "
                                + requireNonNullElse(e.getCause(), e).getMessage());
                    }
                },
                task -> new Thread(task, "export").start());
    }

    private Writer create(String name) throws Prompt.RejectedInputException {
        try {
            Path file = Path.of(name);
            if (name.isBlank() || Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
                throw new Prompt.RejectedInputException(
                        name.isBlank() ? "give a file name" : name + " exists already; choose another name", 0);
            }
            OutputStream out = holdsSecrets
                    ? PrivateFiles.createNew(file)
                    : Files.newOutputStream(file, StandardOpenOption.CREATE_NEW);
            return new BufferedWriter(new OutputStreamWriter(out, UTF_8));
        } catch (IOException e) {
            throw new Prompt.RejectedInputException("cannot write " + name + ": " + FileErrors.reason(e), 0);
        } catch (InvalidPathException e) {
            throw new Prompt.RejectedInputException("that is no file name: " + e.getReason(), 0);
        }
    }

    void await() {
        pending.join();
    }
}

package dgmtap.screen;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dgmtap.files.FileErrors;
import dgmtap.files.PrivateFiles;
import dgmtap.journal.Export;
import dgmtap.journal.Journal;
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

/** Writes what the filter shows to a new file, without holding up the keys. */
final class Exporter {
    private final Journal journal;
    private final Notices notices;
    private final boolean holdsSecrets;
    private CompletableFuture<?> pending = CompletableFuture.completedFuture(true);

    Exporter(Journal journal, Notices notices, boolean holdsSecrets) {
        this.journal = journal;
        this.notices = notices;
        this.holdsSecrets = holdsSecrets;
    }

    Prompt prompt() {
        String free = IntStream.iterate(1, i -> i + 1)
                .mapToObj(i -> "export" + (i == 1 ? "" : "-" + i) + ".json")
                .filter(name -> !Files.exists(Path.of(name), LinkOption.NOFOLLOW_LINKS))
                .findFirst()
                .orElseThrow();
        return new Prompt("Export to:", free, this::start);
    }

    private void start(String typed) throws Prompt.RejectedInputException {
        String name = typed.startsWith("~/") ? System.getProperty("user.home") + typed.substring(1) : typed;
        Writer out = create(name);
        Export export = new Export(journal);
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

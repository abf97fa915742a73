package dgmtap.screen;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dgmtap.files.FileErrors;
import dgmtap.files.PrivateFiles;
import dgmtap.filter.Filter;
import dgmtap.journal.Journal;
import dgmtap.journal.TraceExport;
import dgmtap.screen.widget.Notices;
import dgmtap.screen.widget.Prompt;
import dgmtap.text.Words;
import dgmtap.trace.TraceWriter;
import java.io.BufferedWriter;
import java.io.File;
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
 * Prompts for a file name, and writes what passes the filter to it, as a trace or as packets, on a background thread.
 * It never overwrites a file.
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

    /** Writes a file's content, and returns what it has written, such as "8 messages". */
    private interface Content {
        String writeTo(OutputStream out) throws IOException;
    }

    /** Returns a prompt that suggests an unused name, and starts to write a trace when it is accepted. */
    Prompt promptForTrace() {
        return new Prompt("Export to:", unusedName(".json"), typed -> {
            if (typed.matches(".*\\.pcap(ng)?")) {
                throw new Prompt.RejectedInputException(
                        "this writes a JSON trace; to save packets, press Esc and then w", 0);
            }
            TraceExport export = new TraceExport(journal);
            TraceWriter.Layout layout =
                    typed.matches(".*\\.(ndjson|jsonl)") ? TraceWriter.Layout.LINES : TraceWriter.Layout.DOCUMENT;
            start(typed, out -> {
                Writer text = new BufferedWriter(new OutputStreamWriter(out, UTF_8));
                long count = export.write(text, layout);
                text.flush();
                return Words.count(count, "message");
            });
        });
    }

    /** Does the same as {@link #promptForTrace}, for the packets of the connections that match a filter. */
    Prompt promptForPackets(PacketExport export, Filter filter) {
        return new Prompt(
                        "Save packets to:",
                        unusedName(".pcapng"),
                        typed -> start(typed, out -> export.write(filter, out)))
                .withAdvice(
                        filter.text().isEmpty()
                                ? "Saves all packets, with the findings as their comments."
                                : "Saves the matching connections whole, and those that their findings rest on.");
    }

    private static String unusedName(String extension) {
        return IntStream.iterate(1, i -> i + 1)
                .mapToObj(i -> "export" + (i == 1 ? "" : "-" + i) + extension)
                .filter(name -> !Files.exists(Path.of(name), LinkOption.NOFOLLOW_LINKS))
                .findFirst()
                .orElseThrow();
    }

    private void start(String typed, Content content) throws Prompt.RejectedInputException {
        String name = typed.startsWith("~/") ? System.getProperty("user.home") + typed.substring(1) : typed;
        OutputStream out = create(name);
        notices.hint("Writing " + name + "…");
        pending = pending.thenRunAsync(() -> write(name, out, content), task -> new Thread(task, "export").start());
    }

    private void write(String name, OutputStream out, Content content) {
        try {
            String written;
            try (out) {
                written = content.writeTo(out);
            }
            notices.accept("wrote " + written + " to " + name);
        } catch (IOException | RuntimeException e) {
            // An empty file is of no use, and would block its name.
            File file = Path.of(name).toFile();
            boolean isGone = file.length() == 0 && file.delete();
            notices.accept("cannot write " + (isGone ? "" : "all of ") + name + ": "
                    + requireNonNullElse(e.getCause(), e).getMessage());
        }
    }

    private OutputStream create(String name) throws Prompt.RejectedInputException {
        try {
            Path file = Path.of(name);
            if (name.isBlank() || Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
                throw new Prompt.RejectedInputException(
                        name.isBlank() ? "give a file name" : name + " exists already; choose another name", 0);
            }
            return holdsSecrets
                    ? PrivateFiles.createNew(file)
                    : Files.newOutputStream(file, StandardOpenOption.CREATE_NEW);
        } catch (IOException e) {
            throw new Prompt.RejectedInputException("cannot write " + name + ": " + FileErrors.reason(e), 0);
        } catch (InvalidPathException e) {
            throw new Prompt.RejectedInputException("that is no file name: " + e.getReason(), 0);
        }
    }

    /** Takes over the exports that the action of an earlier screen is still writing. */
    void succeed(ExportAction previous) {
        pending = previous.pending;
    }

    void await() {
        pending.join();
    }
}

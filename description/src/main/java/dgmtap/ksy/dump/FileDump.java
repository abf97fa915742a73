package dgmtap.ksy.dump;

import dgmtap.bytes.Bytes;
import dgmtap.ksy.parse.Limits;
import dgmtap.ksy.parse.Mismatch;
import dgmtap.ksy.parse.Parser;
import dgmtap.ksy.tree.Description;
import dgmtap.ksy.tree.StructType;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/** Parses a file by a description, and writes all that could be read. */
public final class FileDump {
    private static final int DEPTH = 10_000;
    private static final long STACK_BYTES = 64 << 20;
    private static final long STEPS = 20_000_000;
    private static final long CHARACTERS = 64 << 20;
    private static final long CHARACTERS_PER_BYTE = 1_000;
    private static final long MEMORY = 256 << 20;
    private static final long MEMORY_PER_BYTE = 1_000;

    public enum Format {
        TEXT,
        JSON
    }

    /** Whether the data fits the description, and what went wrong or was left out. */
    public record Outcome(boolean fits, List<String> problems) {}

    private FileDump() {}

    /** Returns the size of the largest file that leaves room in the heap for its values. */
    public static int maxDataSize() {
        return (int) Math.min(Integer.MAX_VALUE - 16, Runtime.getRuntime().maxMemory() / 4);
    }

    /** Parses and writes. Throws a {@link DescriptionException} if the top-level type has parameters. */
    public static Outcome write(Description description, Bytes data, Format format, Writer out) {
        StructType root = description.root();
        if (!root.params().isEmpty()) {
            throw root.params()
                    .get(0)
                    .yaml()
                    .error(
                            "the top-level type has parameters, which nothing gives",
                            "parse with a description that imports this one and passes them");
        }
        try {
            return CompletableFuture.supplyAsync(
                            () -> parseAndWrite(description, data, format, out),
                            task -> new Thread(null, task, "parse", STACK_BYTES).start())
                    .join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    private static Outcome parseAndWrite(Description description, Bytes data, Format format, Writer out) {
        long memory = Math.min(
                MEMORY + MEMORY_PER_BYTE * data.size(), (Runtime.getRuntime().maxMemory() - data.size()) / 3);
        Parser parser = new Parser(description, description.root(), List.of(), new Limits(DEPTH, STEPS, memory), false);
        Mismatch failure = parser.parse(data, false);
        TreeWriter writer = format == Format.JSON ? new JsonTreeWriter(out) : new TextTreeWriter(out);
        try {
            Outcome outcome =
                    new TreeWalk(writer, CHARACTERS + CHARACTERS_PER_BYTE * data.size()).run(parser.root(), failure);
            out.write(format == Format.JSON ? "\n" : "");
            out.flush();
            return outcome;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

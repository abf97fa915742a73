package dgmtap.cli.files;

import dgmtap.analysis.Analysis;
import dgmtap.analysis.AnalysisListener;
import dgmtap.analysis.Summary;
import dgmtap.cli.console.Console;
import dgmtap.cli.console.Failure;
import dgmtap.extract.Extraction;
import dgmtap.filter.Filter;
import dgmtap.input.InputSource;
import dgmtap.text.Words;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.OptionalInt;
import java.util.function.Function;

/** The capture that {@code read -w} writes. Methods throw {@link Failure} if it cannot be written. */
public final class PacketOutput implements AutoCloseable {
    private final Path file;
    private final Console console;
    private final Extraction extraction;
    private final boolean isFiltered;

    /** The file is not touched before {@link #write}. It may be "-", for standard output. */
    public PacketOutput(Path file, Filter filter, Function<AnalysisListener, Analysis> newAnalysis, Console console) {
        this.file = file;
        this.console = console;
        this.isFiltered = !filter.text().isEmpty();
        if (FilePaths.isDash(file) && console.outIsTerminal()) {
            throw new Failure("-w - would write a capture to the terminal; redirect it, or name a file");
        }
        try {
            this.extraction = new Extraction(filter, newAnalysis);
        } catch (IOException e) {
            throw Failure.cannot("create", "a temporary file", e);
        }
    }

    /** See {@link Extraction#rereadable}. */
    public InputSource rereadable(InputSource source) {
        return extraction.rereadable(source);
    }

    public AnalysisListener listener() {
        return extraction.listener();
    }

    /** Writes the packets of an input that has been analysed, and says on standard error what was written. */
    public void write(InputFile input, Summary summary) {
        try {
            Extraction.Extract extract = extraction.select(input.sources(), summary);
            Extraction.Totals totals = write(extract);
            console.say("wrote " + Words.count(totals.packetCount(), "packet") + " with "
                    + Words.count(totals.commentCount(), "finding") + " to "
                    + (FilePaths.isDash(file) ? "standard output" : file));
            if (isFiltered) {
                explain(extract.evidenceCount());
            }
            if (totals.omittedCommentCount() > 0) {
                console.warn("there was no room for " + Words.count(totals.omittedCommentCount(), "more finding"));
            }
        } catch (IOException e) {
            throw Failure.cannot("write", file, e);
        }
    }

    private Extraction.Totals write(Extraction.Extract extract) throws IOException {
        if (FilePaths.isDash(file)) {
            try {
                return extract.writeTo(console.rawOut());
            } catch (IOException e) {
                // In this form, a reader that has closed the pipe is no failure.
                throw new UncheckedIOException(e);
            }
        }
        try (OutputStream out = OutputFile.CAPTURE.create(file, console::say)) {
            return extract.writeTo(out);
        }
    }

    private void explain(OptionalInt evidenceCount) {
        if (extraction.matchCount() == 0) {
            console.warn("no message or finding matches the filter");
        } else if (evidenceCount.isEmpty()) {
            console.warn("kept every packet, because with fewer the verdicts would change");
        } else if (evidenceCount.getAsInt() > 0) {
            console.warn("kept " + Words.count(evidenceCount.getAsInt(), "further connection")
                    + ", because with fewer the verdicts would change");
        }
    }

    @Override
    public void close() {
        try {
            extraction.close();
        } catch (IOException e) {
            throw Failure.cannot("delete", "a temporary file", e);
        }
    }
}

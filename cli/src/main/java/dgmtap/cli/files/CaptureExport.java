package dgmtap.cli.files;

import dgmtap.analysis.Analysis;
import dgmtap.analysis.AnalysisListener;
import dgmtap.analysis.Summary;
import dgmtap.extract.Extraction;
import dgmtap.filter.Filter;
import dgmtap.screen.PacketExport;
import dgmtap.text.Words;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Saves packets for a screen, as {@code read -w} does: it reads and analyses the captures again.
 *
 * @param reopen opens the captures, which must be regular files
 */
public record CaptureExport(Supplier<InputFile> reopen, Function<AnalysisListener, Analysis> newAnalysis)
        implements PacketExport {
    @Override
    public Optional<String> whyUnavailable() {
        return Optional.empty();
    }

    @Override
    public String write(Filter filter, OutputStream out) throws IOException {
        try (Extraction extraction = new Extraction(filter, newAnalysis);
                InputFile input = reopen.get()) {
            Summary summary = input.analyse(newAnalysis.apply(extraction.listener()));
            boolean isFiltered = !filter.text().isEmpty();
            if (input.wasInterrupted()) {
                throw new IOException("dgmtap was stopped first");
            } else if (isFiltered && extraction.matchCount() == 0) {
                throw new IOException("no message or finding matches the filter");
            }
            Extraction.Totals totals =
                    extraction.select(input.sources(), summary).writeTo(out);
            return Words.number(totals.packetCount()) + " of "
                    + Words.count(
                            Math.max(totals.packetCount(), summary.traffic().packets()), "packet") + ", with "
                    + Words.count(totals.commentCount(), "finding") + ",";
        }
    }
}

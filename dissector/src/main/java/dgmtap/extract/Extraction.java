package dgmtap.extract;

import org.jspecify.annotations.Nullable;
import dgmtap.analysis.Analysis;
import dgmtap.analysis.AnalysisListener;
import dgmtap.analysis.ListenerPair;
import dgmtap.analysis.Summary;
import dgmtap.filter.Filter;
import dgmtap.input.Input;
import dgmtap.input.InputSource;
import dgmtap.input.Inputs;
import dgmtap.input.PartlyReadException;
import dgmtap.text.Words;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/**
 * Copies packets to pcapng, with findings as their comments. Pass each input through {@link #rereadable}, analyse the
 * inputs with {@link #listener}, and then call {@link #select} and {@link Extract#writeTo}.
 *
 * <p>With a filter, it keeps the connections that match and those that are related to them. A verdict may rest on
 * others still, so the selection is analysed again, and widened until its verdicts are those of the whole input.
 */
public final class Extraction implements Closeable {
    private final Function<AnalysisListener, Analysis> newAnalysis;
    private final TemporaryFiles temporaryFiles = new TemporaryFiles();
    private final FindingComments comments = new FindingComments();
    private final ConnectionVerdicts verdicts = new ConnectionVerdicts();
    private final RelatedConnections relations;
    private final @Nullable PacketLog log;

    /** Which packets were kept. Each scope includes those before it. */
    public enum Scope {
        /** Those of the connections that match, and of the related ones. */
        RELATED,
        /** Those of all connections to the same servers. */
        SAME_SERVERS,
        /** Those of the connections that are related to these in turn. */
        RELATED_TO_SAME_SERVERS,
        /** Those of every connection that was decoded. */
        DECODED,
        EVERYTHING
    }

    /**
     * What was written.
     *
     * @param omittedCommentCount how many findings got no comment, because there were too many
     */
    public record Totals(long packetCount, long commentCount, long omittedCommentCount) {}

    /** Packets that are ready to be written, for as long as the extraction is open. */
    public static final class Extract {
        private final Scope scope;
        private final List<? extends InputSource> sources;
        private final FindingComments comments;
        private final long analysedCount;

        private Extract(Scope scope, List<? extends InputSource> sources, FindingComments comments, long analysedCount) {
            this.scope = scope;
            this.sources = sources;
            this.comments = comments;
            this.analysedCount = analysedCount;
        }

        public Scope scope() {
            return scope;
        }

        /** Writes pcapng, and leaves the stream open. */
        public Totals writeTo(OutputStream out) throws IOException {
            CaptureCopy copy = new CaptureCopy(null, comments);
            copy.run(sources, out);
            requireAllRead(copy, analysedCount);
            return new Totals(copy.packetCount(), copy.commentCount(), comments.omittedCount());
        }
    }

    /** {@code newAnalysis} must set up each analysis as that of the inputs is. */
    public Extraction(Filter filter, Function<AnalysisListener, Analysis> newAnalysis) throws IOException {
        this.newAnalysis = newAnalysis;
        this.relations = new RelatedConnections(filter);
        this.log = filter.text().isEmpty() ? null : new PacketLog(temporaryFiles.create());
    }

    /** Returns the source to read in place of this one. A pipe is saved in a temporary file while it is read. */
    public InputSource rereadable(InputSource source) {
        return source.file() != null ? source : new SavedPipe(source, temporaryFiles);
    }

    /** Returns the listener for the analysis of the inputs. */
    public AnalysisListener listener() {
        return log == null
                ? comments
                : new ListenerPair(new ListenerPair(comments, log), new ListenerPair(verdicts, relations));
    }

    /** Returns how many connections have matched the filter. */
    public int matchCount() {
        return relations.matching().size();
    }

    /**
     * Chooses the packets, once the analysis of the sources has given this summary.
     *
     * @throws IOException also if the input is a trace, or has too many connections
     */
    public Extract select(List<? extends InputSource> analysed, Summary summary) throws IOException {
        List<InputSource> sources = analysed.stream().map(RegularFile::behind).toList();
        try (InputStream in = sources.get(0).open();
                Input input = Input.open(in, sources.get(0).file())) {
            CaptureCopy.packetsOf(input);
        }
        long analysedCount = summary.traffic().packets();
        Extract whole = new Extract(Scope.EVERYTHING, sources, comments, analysedCount);
        if (log == null) {
            return whole;
        } else if (verdicts.hasOverflowed()) {
            throw new IOException("the input has more than " + Words.number(ConnectionVerdicts.MAX_CONNECTIONS)
                    + " decoded connections; give Java more memory, as in JAVA_OPTS=-Xmx2g");
        }
        Set<Long> wanted = relations.withRelated(relations.matching(), verdicts.connections());
        Set<Long> tried = null;
        Path file = temporaryFiles.create();
        for (Scope scope : List.of(Scope.RELATED, Scope.SAME_SERVERS, Scope.RELATED_TO_SAME_SERVERS, Scope.DECODED)) {
            Set<Long> kept = connectionsIn(scope, wanted);
            if (kept.equals(tried)) {
                continue;
            }
            tried = kept;
            CaptureCopy copy = new CaptureCopy(log.packetsOf(kept), new FindingComments());
            try (OutputStream out = Files.newOutputStream(file)) {
                copy.run(sources, out);
            }
            requireAllRead(copy, analysedCount);
            // The comments come from this second run, because findings name packets by their numbers.
            FindingComments newComments = new FindingComments();
            ConnectionVerdicts newVerdicts = new ConnectionVerdicts();
            List<RegularFile> selected = List.of(new RegularFile(sources.get(0).name(), file, InputSource.NO_LIMIT));
            analyse(selected, new ListenerPair(newComments, newVerdicts));
            if (verdicts.areRepeatedBy(newVerdicts, wanted, kept)) {
                return new Extract(scope, selected, newComments, copy.packetCount());
            }
        }
        return whole;
    }

    private Set<Long> connectionsIn(Scope scope, Set<Long> related) {
        return switch (scope) {
            case RELATED -> related;
            case SAME_SERVERS -> verdicts.withSameServers(related);
            case RELATED_TO_SAME_SERVERS ->
                relations.withRelated(verdicts.withSameServers(related), verdicts.connections());
            case DECODED, EVERYTHING -> verdicts.connections();
        };
    }

    private void analyse(List<RegularFile> sources, AnalysisListener listener) throws IOException {
        try (Inputs inputs = Inputs.open(sources)) {
            inputs.readInto(newAnalysis.apply(listener));
        }
    }

    private static void requireAllRead(CaptureCopy copy, long analysedCount) throws IOException {
        if (copy.readCount() < analysedCount) {
            throw new IOException("the input had fewer packets when it was read again");
        }
    }

    @Override
    public void close() throws IOException {
        try (temporaryFiles) {
            if (log != null) {
                log.close();
            }
        }
    }
}

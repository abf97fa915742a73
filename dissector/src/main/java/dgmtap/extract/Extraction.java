package dgmtap.extract;

import dgmtap.analysis.Analysis;
import dgmtap.analysis.AnalysisListener;
import dgmtap.analysis.ListenerPair;
import dgmtap.analysis.Summary;
import dgmtap.filter.Filter;
import dgmtap.input.Input;
import dgmtap.input.InputSource;
import dgmtap.input.Inputs;
import dgmtap.text.Words;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Copies packets to pcapng, with findings as their comments. Pass each input through {@link #rereadable}, analyse the
 * inputs with {@link #listener}, and then call {@link #select} and {@link Extract#writeTo}.
 *
 * <p>With a filter, it keeps the connections that match and those that are related to them. A verdict may rest on
 * others still, so the selection is analysed again, and widened until its verdicts are those of the whole input.
 */
public final class Extraction implements Closeable {
    /** Each trial reads the whole input, so a big input gets fewer of them. */
    private static final long MAX_PACKETS_IN_TRIALS = 10_000_000;

    private static final int MAX_TRIALS = 40;

    private final Function<AnalysisListener, Analysis> newAnalysis;
    private final TemporaryFiles temporaryFiles = new TemporaryFiles();
    private final FindingComments comments = new FindingComments();
    private final ConnectionVerdicts verdicts = new ConnectionVerdicts();
    private final RelatedConnections relations;
    private final @Nullable PacketLog log;

    /**
     * What was written.
     *
     * @param omittedCommentCount how many findings got no comment, because there were too many
     */
    public record Totals(long packetCount, long commentCount, long omittedCommentCount) {}

    /** Packets that are ready to be written, for as long as the extraction is open. */
    public static final class Extract {
        private final OptionalInt evidenceCount;
        private final List<? extends InputSource> sources;
        private final FindingComments comments;
        private final long analysedCount;

        private Extract(
                OptionalInt evidenceCount,
                List<? extends InputSource> sources,
                FindingComments comments,
                long analysedCount) {
            this.evidenceCount = evidenceCount;
            this.sources = sources;
            this.comments = comments;
            this.analysedCount = analysedCount;
        }

        /**
         * Returns how many connections were kept only because verdicts rest on them, beyond the related ones. Empty if
         * every packet was kept.
         */
        public OptionalInt evidenceCount() {
            return evidenceCount;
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
        Extract whole = new Extract(OptionalInt.empty(), sources, comments, analysedCount);
        if (log == null) {
            return whole;
        } else if (verdicts.hasOverflowed()) {
            throw new IOException("the input has more than " + Words.number(ConnectionVerdicts.MAX_CONNECTIONS)
                    + " decoded connections; give Java more memory, as in JAVA_OPTS=-Xmx2g");
        }
        Set<Long> wanted = relations.withRelated(relations.matching(), verdicts.connections());
        Set<Long> sameServers = verdicts.withSameServers(wanted);
        List<Set<Long>> candidates = List.of(
                wanted,
                sameServers,
                relations.withRelated(sameServers, verdicts.connections()),
                verdicts.connections());
        Rerun rerun = new Rerun(sources, analysedCount, log, wanted);
        long maxTrials = Math.min(MAX_TRIALS, MAX_PACKETS_IN_TRIALS / Math.max(1, analysedCount));
        Set<Long> kept = EvidenceSearch.find(wanted, candidates, maxTrials, rerun);
        return kept == null ? whole : rerun.extractOf(kept);
    }

    /** Copies some connections to a temporary file, and analyses that. */
    private final class Rerun implements EvidenceSearch.Trial {
        private final List<InputSource> sources;
        private final long analysedCount;
        private final PacketLog packets;
        private final Set<Long> wanted;
        private final RegularFile file;
        private @Nullable Set<Long> inFile;
        private long packetCount;
        /** The output gets these comments, and not the first run's, because findings name packets by their numbers. */
        private FindingComments fileComments = new FindingComments();

        Rerun(List<InputSource> sources, long analysedCount, PacketLog packets, Set<Long> wanted) throws IOException {
            this.sources = sources;
            this.analysedCount = analysedCount;
            this.packets = packets;
            this.wanted = wanted;
            this.file = new RegularFile(sources.get(0).name(), temporaryFiles.create(), InputSource.NO_LIMIT);
        }

        @Override
        public boolean repeatsVerdicts(Set<Long> connections) throws IOException {
            CaptureCopy copy = new CaptureCopy(packets.packetsOf(connections), new FindingComments());
            try (OutputStream out = Files.newOutputStream(file.file())) {
                copy.run(sources, out);
            }
            requireAllRead(copy, analysedCount);
            inFile = connections;
            packetCount = copy.packetCount();
            fileComments = new FindingComments();
            ConnectionVerdicts fileVerdicts = new ConnectionVerdicts();
            analyse(List.of(file), new ListenerPair(fileComments, fileVerdicts));
            return verdicts.areRepeatedBy(fileVerdicts, wanted, connections);
        }

        Extract extractOf(Set<Long> connections) throws IOException {
            if (!connections.equals(inFile)) {
                repeatsVerdicts(connections);
            }
            return new Extract(
                    OptionalInt.of(connections.size() - wanted.size()), List.of(file), fileComments, packetCount);
        }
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

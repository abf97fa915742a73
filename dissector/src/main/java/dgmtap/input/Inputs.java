package dgmtap.input;

import dgmtap.analysis.Analysis;
import dgmtap.analysis.PacketFeed;
import dgmtap.analysis.ReadResult;
import dgmtap.analysis.Summary;
import dgmtap.capture.CaptureReader;
import dgmtap.files.FileErrors;
import dgmtap.finding.CommonRules;
import dgmtap.merge.CaptureFile;
import dgmtap.merge.CaptureMerger;
import dgmtap.merge.PipeReader;
import dgmtap.trace.Definition;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that one command reads: a trace, a pipe, or any number of capture files.
 *
 * <p>Files are scanned before they are analysed, so that they can be put in order and in step. A pipe is analysed as
 * it comes. If only the summary is wanted and the pipe was short, it is then read again from memory, like a file.
 */
public final class Inputs implements Closeable {
    private final List<? extends InputSource> sources;
    private final @Nullable Single single;

    /** The only source, with its header read. */
    private record Single(RecordedStream stream, Input input) {}

    private Inputs(List<? extends InputSource> sources, @Nullable Single single) {
        this.sources = sources;
        this.single = single;
    }

    /** Detects the format and reads the header. For a single source, it throws what {@link Input#open} throws. */
    public static Inputs open(List<? extends InputSource> sources) throws IOException {
        if (sources.size() > 1) {
            requireCaptureFiles(sources);
            return new Inputs(sources, null);
        }
        InputSource source = sources.get(0);
        RecordedStream stream = new RecordedStream(source.open());
        try {
            return new Inputs(
                    sources,
                    new Single(stream, Input.open(stream, source.file()).first(source.packetLimit())));
        } catch (IOException e) {
            stream.close();
            throw e;
        }
    }

    /** A file that is no capture at all is reported with the results, like damage, unless no file is one. */
    private static void requireCaptureFiles(List<? extends InputSource> sources) throws IOException {
        List<String> problems = new ArrayList<>();
        for (InputSource source : sources) {
            Path file = source.file();
            if (file == null) {
                throw new UnreadableInputException(
                        source.name() + " is a pipe, and several captures are read twice; save it to a file first");
            }
            boolean isTrace = false;
            try (InputStream stream = Files.newInputStream(file);
                    Input input = Input.open(stream, file)) {
                isTrace = input.capture() == null;
            } catch (IOException e) {
                problems.add(source.name() + ": " + FileErrors.reason(e));
            }
            if (isTrace) {
                throw new UnreadableInputException(
                        source.name() + " is a trace, which has no packets to merge; read it by itself");
            }
        }
        if (problems.size() == sources.size()) {
            throw new UnreadableInputException("none is a capture; " + problems.get(0));
        }
    }

    /** Does what {@link Input#definitions} does. */
    public List<Definition> definitions() {
        return single == null ? List.of() : single.input.definitions();
    }

    /** Does what {@link Input#readInto} does. */
    public Summary readInto(Analysis analysis) throws IOException {
        ReadResult result = single == null ? merge(null).readInto(analysis) : read(single, analysis);
        if (result.damage() != null) {
            throw new PartlyReadException(result.damage(), result.summary());
        }
        return result.summary();
    }

    private ReadResult read(Single only, Analysis analysis) throws IOException {
        CaptureReader capture = only.input.capture();
        boolean isFile = sources.get(0).file() != null;
        if (capture == null || isFile || !analysis.isSilent()) {
            only.stream.discard();
        }
        if (capture == null) {
            return new ReadResult(only.input.readInto(analysis), null);
        } else if (isFile) {
            CaptureMerger merge =
                    CaptureMerger.isEvidentlyPlain(new Rereadable(sources.get(0), null)) ? null : merge(null);
            return merge == null || merge.isPlain()
                    ? new PacketFeed(analysis).readAll(capture)
                    : merge.readInto(analysis);
        }
        ReadResult result = PipeReader.read(capture, analysis);
        CaptureMerger again = only.stream.isWhole() ? merge(only.stream) : null;
        if (again == null || (again.isPlain() && !isDistrusted(result.summary()))) {
            return result;
        }
        return again.readInto(analysis.replacement());
    }

    private static boolean isDistrusted(Summary summary) {
        return summary.findings().stream()
                .anyMatch(group -> group.first().code().equals(CommonRules.CLOCK_UNTRUSTED.code()));
    }

    private CaptureMerger merge(@Nullable RecordedStream recording) {
        return new CaptureMerger(sources.stream()
                .map(source -> new Rereadable(source, recording))
                .toList());
    }

    @Override
    public void close() throws IOException {
        if (single != null) {
            try {
                single.input.close();
            } finally {
                single.stream.close();
            }
        }
    }

    /** A regular file, or a pipe with its recording. */
    private record Rereadable(InputSource source, @Nullable RecordedStream recording) implements CaptureFile {
        @Override
        public String name() {
            return source.name();
        }

        @Override
        public Opened open(boolean isForResults) throws IOException {
            InputStream stream = stream(isForResults);
            try {
                Input input = Input.open(stream, source.file()).first(source.packetLimit());
                CaptureReader capture = input.capture();
                if (capture == null) {
                    input.close();
                    throw new UnreadableInputException("it is no longer a capture");
                }
                return new Opened(capture, () -> {
                    try (stream) {
                        input.close();
                    }
                });
            } catch (IOException e) {
                stream.close();
                throw e;
            }
        }

        private InputStream stream(boolean isForResults) throws IOException {
            if (recording != null) {
                return recording.replay();
            }
            Path file = source.file();
            if (file == null) {
                throw new UnreadableInputException("it has been removed");
            } else if (Files.size(file) == 0) {
                throw new EmptyFileException();
            }
            return isForResults ? source.open() : source.openWithoutProgress();
        }
    }
}

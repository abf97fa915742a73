package dgmtap.cli.files;

import dgmtap.analysis.Analysis;
import dgmtap.analysis.Summary;
import dgmtap.cli.console.Console;
import dgmtap.cli.console.Failure;
import dgmtap.input.InputSource;
import dgmtap.input.Inputs;
import dgmtap.input.PartlyReadException;
import dgmtap.text.Words;
import dgmtap.trace.Definition;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The captures or the trace that a command reads. Methods throw {@link Failure} if they cannot be read. */
public final class InputFile implements AutoCloseable {
    public static final String DESCRIPTION =
            "Captures (pcap or pcapng, compressed or not) in any order, or one trace; - for standard input.";

    private final String name;
    private final List<InputSource> sources;
    private final ReadProgress progress;
    private final ReadControl control;
    private final Inputs input;
    private volatile @Nullable String damage;

    private record Source(
            Path path, @Override long packetLimit, Console console, ReadProgress progress, ReadControl control)
            implements InputSource {
        @Override
        public String name() {
            return nameOf(path);
        }

        @Override
        public @Nullable Path file() {
            return !FilePaths.isDash(path) && Files.isRegularFile(path) ? path : null;
        }

        @Override
        public InputStream open() throws IOException {
            return new ProgressStream(
                    file() != null ? openPath() : new PipeStream(this::openPath, control), progress, control);
        }

        @Override
        public InputStream openWithoutProgress() throws IOException {
            return new ProgressStream(openPath(), new ReadProgress(0, null), control);
        }

        private InputStream openPath() throws IOException {
            return FilePaths.isDash(path) ? console.in() : Files.newInputStream(path);
        }
    }

    private InputFile(String name, List<InputSource> sources, ReadProgress progress, ReadControl control)
            throws IOException {
        this.name = name;
        this.sources = sources;
        this.progress = progress;
        this.control = control;
        this.input = Inputs.open(sources);
    }

    /**
     * Opens files, or standard input for "-", and detects their formats. Their order does not matter, and a file that
     * is named twice is read once. Progress is shown only on a terminal.
     *
     * @param wrapper gives the source that is read in place of each file
     */
    public static InputFile open(
            List<Path> files,
            long packetLimit,
            UnaryOperator<InputSource> wrapper,
            Console console,
            boolean showProgress) {
        Map<Path, Path> byRealPath = new LinkedHashMap<>();
        files.stream().sorted().forEach(file -> byRealPath.putIfAbsent(realPath(file), file));
        List<Path> distinct = List.copyOf(byRealPath.values());
        String name = nameOf(distinct.get(0))
                + (distinct.size() == 1 ? "" : " and " + Words.count(distinct.size() - 1, "more file"));
        long size = distinct.stream().mapToLong(InputFile::sizeOf).sum();
        ReadProgress progress = new ReadProgress(size, showProgress && console.errIsTerminal() ? console : null);
        ReadControl control = new ReadControl(console.stopRequest());
        List<InputSource> sources = distinct.stream()
                .map(file -> wrapper.apply(new Source(file, packetLimit, console, progress, control)))
                .toList();
        try {
            return new InputFile(name, sources, progress, control);
        } catch (IOException e) {
            throw Failure.cannot("read", name, e);
        }
    }

    private static String nameOf(Path file) {
        return FilePaths.isDash(file) ? "standard input" : file.toString();
    }

    private static Path realPath(Path file) {
        try {
            return !FilePaths.isDash(file) && Files.isRegularFile(file) ? file.toRealPath() : file;
        } catch (IOException e) {
            throw Failure.cannot("read", file, e);
        }
    }

    private static long sizeOf(Path file) {
        if (FilePaths.isDash(file)) {
            return 0;
        } else if (Files.isDirectory(file)) {
            throw new Failure("cannot read " + file + ": it is a folder");
        }
        try {
            return Files.size(file);
        } catch (IOException e) {
            throw Failure.cannot("read", file, e);
        }
    }

    public List<? extends InputSource> sources() {
        return sources;
    }

    /** Returns the definitions of protocols that a trace carries. */
    public List<Definition> definitions() {
        return input.definitions();
    }

    public String name() {
        return name;
    }

    /** Returns the fraction that has been read, or a negative number if the size is unknown. Any thread may call it. */
    public double progress() {
        return progress.fraction();
    }

    /**
     * Reads the input into the analysis. If the file is damaged, the summary covers what comes before the damage: print
     * the results, and then call {@link #requireWhole}.
     */
    public Summary analyse(Analysis analysis) {
        try {
            return input.readInto(analysis);
        } catch (PartlyReadException e) {
            damage = e.getMessage();
            return e.summary();
        } catch (IOException e) {
            throw Failure.cannot("read", name, e);
        } finally {
            progress.clear();
        }
    }

    /**
     * Does the same as {@link #analyse}, for a command that shows messages as they come. While a pipe is idle, those
     * that have waited long enough are delivered, and then {@code flush} is run.
     */
    public Summary analyseLive(Analysis analysis, Runnable flush) {
        control.whenIdle(nanos -> {
            analysis.idle(nanos);
            flush.run();
        });
        return analyse(analysis);
    }

    /** Makes the reading end early, as the console's stop does. Any thread may call it. */
    public void cancel() {
        control.cancel();
    }

    /** Whether reading ended early, because the console's stop was requested. */
    public boolean wasInterrupted() {
        return control.hasStopped();
    }

    /** Whether {@link #analyse} met damage, and so left the rest of the input unread. */
    public boolean isDamaged() {
        return damage != null;
    }

    /** Fails if {@link #analyse} met damage. A file that is only cut short counts as whole. */
    public void requireWhole() {
        if (damage != null) {
            throw new Failure("cannot read all of " + name + ": " + damage);
        }
    }

    /**
     * Prints on standard error the findings that are about the input or the options rather than the traffic, so that a
     * display filter or a pipe cannot hide them.
     */
    public void warnAbout(Summary summary, Set<String> codesAboutOptions, Console console) {
        summary.findings().stream()
                .map(Summary.FindingGroup::first)
                .filter(finding -> finding.place().connection() == null || codesAboutOptions.contains(finding.code()))
                .filter(finding -> !finding.message().equals(damage))
                .forEach(finding -> console.warn(Words.label(finding.severity()) + ": " + finding.message()));
    }

    @Override
    public void close() {
        try {
            input.close();
        } catch (IOException e) {
            throw Failure.cannot("close", name, e);
        }
    }
}

package dgmtap.cli.files;

import dgmtap.analysis.Analysis;
import dgmtap.analysis.Summary;
import dgmtap.cli.console.Console;
import dgmtap.cli.console.Failure;
import dgmtap.input.Input;
import dgmtap.input.PartlyReadException;
import dgmtap.text.Words;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The capture or trace that a command reads. Methods throw {@link Failure} if it cannot be read. */
public final class InputFile implements AutoCloseable {
    public static final String DESCRIPTION =
            "A capture (pcap or pcapng, gzipped or not) or a trace; - for standard input.";

    private final String name;
    private final ProgressStream stream;
    private final Input input;
    private volatile @Nullable String damage;

    private InputFile(String name, ProgressStream stream, @Nullable Path regularFile) throws IOException {
        this.name = name;
        this.stream = stream;
        try {
            this.input = Input.open(stream, regularFile);
        } catch (IOException e) {
            stream.close();
            throw e;
        }
    }

    /** Opens a file, or standard input for "-", and detects its format. Progress is shown only on a terminal. */
    public static InputFile open(Path file, Console console, boolean showProgress) {
        boolean isStandardInput = FilePaths.isDash(file);
        String name = isStandardInput ? "standard input" : file.toString();
        try {
            if (Files.isDirectory(file) && !isStandardInput) {
                throw new Failure("cannot read " + name + ": it is a folder");
            }
            InputStream in = isStandardInput ? console.in() : Files.newInputStream(file);
            long size = isStandardInput ? 0 : Files.size(file);
            return new InputFile(
                    name,
                    new ProgressStream(in, size, showProgress && console.errIsTerminal() ? console : null),
                    !isStandardInput && Files.isRegularFile(file) ? file : null);
        } catch (IOException e) {
            throw Failure.cannot("read", name, e);
        }
    }

    public String name() {
        return name;
    }

    /** Returns the fraction that has been read, or a negative number if the size is unknown. Any thread may call it. */
    public double progress() {
        return stream.fraction();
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
            stream.clear();
        }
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
            stream.close();
        } catch (IOException e) {
            throw Failure.cannot("close", name, e);
        }
    }
}

package dgmtap.cli.reload;

import dgmtap.analysis.Analysis;
import dgmtap.cli.files.InputFile;
import dgmtap.cli.protocols.AnalysisOptions;
import dgmtap.journal.Journal;
import dgmtap.protocol.Protocol;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Fills a screen's journal from files, in the background. To decode again it opens them again, unless one is a pipe.
 * Use it on the display's thread.
 */
public final class FileDecoding implements AutoCloseable {
    private static final long MAX_JOURNAL_BYTES = Runtime.getRuntime().maxMemory() / 2;

    private final AnalysisOptions options;
    private final Supplier<InputFile> opener;
    private final Consumer<String> notices;
    private final InputFile firstInput;
    private final boolean isRepeatable;
    private InputFile input;
    private volatile StreamDecoding decoding;
    private CompletableFuture<?> loading;

    /** Begins to read an input, which stays the caller's to close. The opener gives the same input again. */
    public FileDecoding(
            InputFile input,
            List<Protocol> protocols,
            AnalysisOptions options,
            Supplier<InputFile> opener,
            Consumer<String> notices) {
        this.options = options;
        this.opener = opener;
        this.notices = notices;
        this.firstInput = input;
        this.isRepeatable = input.sources().stream().allMatch(source -> source.file() != null);
        this.input = input;
        this.decoding = new StreamDecoding(protocols, MAX_JOURNAL_BYTES, notices);
        this.loading = load(input, decoding, protocols);
    }

    private CompletableFuture<?> load(InputFile from, StreamDecoding into, List<Protocol> protocols) {
        Analysis analysis = options.newAnalysis(protocols, into);
        if (!isRepeatable && !options.descriptionFiles().byFile().isEmpty()) {
            into.keepInputOf(analysis);
        }
        return Daemons.supply("load", () -> into.finish(from.analyseLive(analysis, () -> {})));
    }

    /** Returns the journal that is being filled now. Any thread may call it. */
    public Journal journal() {
        return decoding.journal();
    }

    /** Begins to fill a new journal with these protocols, and those that a trace defines. */
    public Journal decodeAgain(List<Protocol> given) {
        List<Protocol> protocols = options.withDefinitions(given, input.definitions());
        if (!isRepeatable) {
            return decoding.decodeAgain(protocols, listener -> options.newAnalysis(protocols, listener));
        }
        // This reports a --decode-as that no longer fits, before anything has changed.
        options.protocolsByPort(protocols);
        InputFile again = opener.get();
        close();
        input = again;
        decoding = new StreamDecoding(protocols, MAX_JOURNAL_BYTES, notices);
        loading = load(input, decoding, protocols);
        return journal();
    }

    /** Returns the fraction of the input that has been read, or a negative number if its size is unknown. */
    public double progress() {
        return input.progress();
    }

    public boolean hasFailed() {
        return loading.isCompletedExceptionally() || decoding.hasFailed();
    }

    /** Throws what made the reading fail, if anything did. */
    public void requireWhole() {
        Daemons.rethrow(loading);
        decoding.rethrow();
        input.requireWhole();
    }

    /** Stops the reading of files. */
    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // Nobody needs a file that has been given up to close well.
    public void close() {
        InputFile old = input;
        old.cancel();
        if (!old.equals(firstInput)) {
            loading.whenComplete((summary, failure) -> old.close());
        }
    }
}

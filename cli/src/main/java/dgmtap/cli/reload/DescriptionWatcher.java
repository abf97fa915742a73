package dgmtap.cli.reload;

import dgmtap.cli.console.Failure;
import dgmtap.cli.protocols.DescriptionFiles;
import dgmtap.journal.Journal;
import dgmtap.protocol.Protocol;
import dgmtap.screen.Reloader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Loads description files again when they are saved. It polls them by name, which also works for editors that save by
 * renaming, for links, and on network file systems.
 */
public final class DescriptionWatcher implements Reloader, AutoCloseable {
    private static final long POLL_NANOS = Duration.ofMillis(150).toNanos();
    /** A description with a mistake may import files that are not known, so it is also tried again now and then. */
    private static final int POLLS_PER_RETRY = 7;

    private final Function<List<Protocol>, Journal> decodeAgain;
    private final Consumer<String> notices;
    private volatile DescriptionFiles loaded;
    private volatile @Nullable String loadProblem;
    private volatile boolean isClosed;

    // Used on the display's thread.
    private DescriptionFiles tried;
    private DescriptionFiles inUse;
    private @Nullable String decodeProblem;

    // Used on the polling thread.
    private List<String> polledStamps = List.of();
    private List<String> loadedStamps = List.of();
    private long pollCount;

    /**
     * Creates a watcher that does not poll yet.
     *
     * @param decodeAgain begins to decode with other protocols, or throws {@link Failure} and changes nothing
     */
    DescriptionWatcher(
            DescriptionFiles files, Function<List<Protocol>, Journal> decodeAgain, Consumer<String> notices) {
        this.loaded = files;
        this.tried = files;
        this.inUse = files;
        this.decodeAgain = decodeAgain;
        this.notices = notices;
    }

    /** Returns a watcher that polls until it is closed. Without description files it does nothing. */
    public static DescriptionWatcher start(
            DescriptionFiles files, Function<List<Protocol>, Journal> decodeAgain, Consumer<String> notices) {
        DescriptionWatcher watcher = new DescriptionWatcher(files, decodeAgain, notices);
        if (!files.byFile().isEmpty()) {
            Daemons.start("descriptions", () -> {
                while (!watcher.isClosed) {
                    watcher.poll();
                    LockSupport.parkNanos(POLL_NANOS);
                }
            });
        }
        return watcher;
    }

    /** Loads the files once they have changed and then stayed the same for one poll, since saving takes steps. */
    void poll() {
        List<String> stamps =
                loaded.paths().stream().map(DescriptionWatcher::stamp).toList();
        boolean retries = loadProblem != null && ++pollCount % POLLS_PER_RETRY == 0;
        if (stamps.equals(polledStamps) && (retries || !stamps.equals(loadedStamps))) {
            loadedStamps = stamps;
            try {
                loaded = loaded.reload();
                loadProblem = null;
            } catch (Failure e) {
                loadProblem = e.getMessage();
            }
        }
        polledStamps = stamps;
    }

    private static String stamp(Path file) {
        try {
            BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
            return attributes.fileKey() + " " + attributes.lastModifiedTime() + " " + attributes.size();
        } catch (IOException e) {
            return "unreadable";
        }
    }

    @Override
    public boolean hasChanged() {
        return !loaded.equals(tried);
    }

    @Override
    public Optional<Journal> reload() {
        tried = loaded;
        try {
            Journal journal = decodeAgain.apply(tried.protocols());
            tried.byFile().forEach((file, protocol) -> {
                if (!inUse.protocols().contains(protocol)) {
                    notices.accept("reloaded " + file);
                }
            });
            inUse = tried;
            decodeProblem = null;
            return Optional.of(journal);
        } catch (Failure e) {
            decodeProblem = "the saved description is not in use: " + e.getMessage();
            return Optional.empty();
        }
    }

    @Override
    public Optional<String> problem() {
        return Optional.ofNullable(loadProblem).or(() -> Optional.ofNullable(decodeProblem));
    }

    @Override
    public void close() {
        isClosed = true;
    }
}

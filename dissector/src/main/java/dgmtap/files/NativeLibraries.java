package dgmtap.files;

import java.io.File;
import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Loads libraries that unpack native code from their jar, as SQLite and JNA do. The usual temporary folder may be
 * missing, full, read-only or mounted {@code noexec}, so several folders are tested, and the first that works is used.
 */
public final class NativeLibraries {
    /** The size of the test file, which is larger than any of the native libraries. */
    private static final int TEST_FILE_BYTES = 2 << 20;

    /** Thrown when native code cannot be loaded. The message names the cause, and the fix where one is known. */
    public static final class LoadException extends Exception {
        LoadException(String message, Throwable cause) {
            super(message, cause);
        }
    }

    private NativeLibraries() {}

    /**
     * Runs a loader with its library pointed at a private folder, which is deleted afterwards.
     *
     * @param name what to call the library in a message
     * @param folderProperty the system property that tells the library where to unpack; a folder that the user has put
     *     there is tried first
     * @param loader any call that makes the library load its native code
     */
    public static void load(String name, String folderProperty, Callable<?> loader) throws LoadException {
        // Windows has no noexec, and cannot delete a loaded library. There the libraries manage their own files.
        boolean isPosix = FileSystems.getDefault().supportedFileAttributeViews().contains("posix");
        load(name, folderProperty, loader, isPosix ? candidates(folderProperty) : List.of());
    }

    static synchronized void load(String name, String folderProperty, Callable<?> loader, List<Path> candidates)
            throws LoadException {
        List<String> problems = new ArrayList<>();
        Optional<Path> folder = createFolder(candidates, problems);
        String usersChoice = System.getProperty(folderProperty);
        folder.ifPresent(path -> System.setProperty(folderProperty, path.toString()));
        try {
            // Try even without a usable folder, since the native code may be installed on the system.
            loader.call();
        } catch (Exception | LinkageError e) {
            String cause = folder.isEmpty() && !problems.isEmpty()
                    ? "no temporary folder can hold and run it (" + String.join("; ", problems)
                            + "); set TMPDIR to one that can"
                    : innermostMessage(e);
            throw new LoadException("the native code of " + name + " cannot be loaded: " + cause, e);
        } finally {
            restore(folderProperty, usersChoice);
            // Loaded code does not need its file. Deleting it now leaves nothing behind, even after kill -9.
            folder.ifPresent(NativeLibraries::delete);
        }
    }

    private static List<Path> candidates(String folderProperty) {
        String home = System.getProperty("user.home", "");
        return Stream.of(
                        System.getProperty(folderProperty),
                        System.getProperty("java.io.tmpdir"),
                        System.getenv("TMPDIR"),
                        System.getenv("XDG_RUNTIME_DIR"),
                        System.getenv("XDG_CACHE_HOME"),
                        home + "/.cache",
                        home)
                .filter(Objects::nonNull)
                .filter(folder -> !folder.isEmpty())
                .map(folder -> Path.of(folder).toAbsolutePath())
                .distinct()
                .toList();
    }

    /** Creates a private folder in the first candidate that works. Adds to {@code problems} why earlier ones failed. */
    private static Optional<Path> createFolder(List<Path> candidates, List<String> problems) {
        for (Path candidate : candidates) {
            try {
                return Optional.of(createFolderIn(candidate));
            } catch (IOException e) {
                problems.add(candidate + ": " + FileErrors.reason(e));
            }
        }
        return Optional.empty();
    }

    private static Path createFolderIn(Path parent) throws IOException {
        Path folder = Files.createTempDirectory(parent, "dgmtap");
        try {
            Path testFile = Files.write(folder.resolve("trial"), new byte[TEST_FILE_BYTES]);
            Files.setPosixFilePermissions(testFile, PosixFilePermissions.fromString("rwx------"));
            if (!Files.isExecutable(testFile)) {
                throw new IOException("mounted noexec");
            }
            Files.delete(testFile);
            return folder;
        } catch (IOException e) {
            delete(folder);
            throw e;
        }
    }

    /** Deletes a folder and its files, and ignores failures. */
    private static void delete(Path folder) {
        File[] files = folder.toFile().listFiles();
        if (files != null) {
            Stream.of(files).forEach(File::delete);
        }
        folder.toFile().delete();
    }

    private static void restore(String property, @Nullable String value) {
        if (value == null) {
            System.clearProperty(property);
        } else {
            System.setProperty(property, value);
        }
    }

    private static String innermostMessage(Throwable failure) {
        Throwable cause = failure.getCause();
        return cause == null
                ? Objects.requireNonNullElse(failure.getMessage(), failure.toString())
                : innermostMessage(cause);
    }
}

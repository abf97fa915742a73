package dgmtap.cli.files;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Resolves and compares paths, whether or not their files exist yet. */
public final class FilePaths {
    static final Path STANDARD_INPUT = Path.of("/dev/stdin");
    static final Path STANDARD_OUTPUT = Path.of("/dev/stdout");

    private static final int MAX_LINKS = 40;

    private FilePaths() {}

    public static boolean isDash(Path file) {
        return file.toString().equals("-");
    }

    /** Whether it names a stream that the shell has opened, as {@code /dev/stdout} does. */
    static boolean isOpenStream(Path file) {
        return file.toAbsolutePath().normalize().toString().matches("/dev/(stdout|stderr|fd/\\d+)|/proc/self/fd/\\d+");
    }

    /** Returns whether two paths name one file, following hard and symbolic links. */
    static boolean areSame(Path one, Path other) {
        try {
            return (Files.exists(one) && Files.exists(other))
                    ? Files.isSameFile(one, other)
                    : resolve(one).equals(resolve(other));
        } catch (IOException e) {
            // A path that leads nowhere is reported when it is used.
            return false;
        }
    }

    /** The path without symbolic links. Its folder must exist, but the file need not. */
    static Path resolve(Path file) throws IOException {
        Path target = file.toAbsolutePath();
        for (int i = 0; Files.isSymbolicLink(target); i++) {
            if (i == MAX_LINKS) {
                throw new FileSystemException(file.toString(), null, "its symbolic links form a loop");
            }
            target = target.resolveSibling(Files.readSymbolicLink(target));
        }
        Path folder = target.getParent();
        return folder == null ? target : folder.toRealPath().resolve(target.getFileName());
    }
}

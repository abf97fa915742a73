package dgmtap.cli.extcap;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import dgmtap.cli.console.Failure;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermissions;

/**
 * A file that {@code wireshark install} writes. Its methods throw {@link Failure}.
 *
 * @param purpose what the user is told that it is
 * @param text it has {@link #MARK} in one of its first lines
 */
record InstalledFile(Path path, String purpose, String text, boolean isExecutable) {
    /** Later releases know their own files by these words, so they must not change. */
    static final String MARK = "Written by dgmtap wireshark install, which may replace this file.";

    private static final int MARK_SEARCH_BYTES = 256;

    /** Fails if something is in the file's place that an earlier installation did not put there. */
    void requireReplaceable() {
        if (Files.exists(path, NOFOLLOW_LINKS) && !(Files.isRegularFile(path, NOFOLLOW_LINKS) && isMarked())) {
            throw new Failure(path + " is in the way, and was not written by this command; move it away first");
        }
    }

    private boolean isMarked() {
        try (InputStream in = Files.newInputStream(path)) {
            return new String(in.readNBytes(MARK_SEARCH_BYTES), ISO_8859_1).contains(MARK);
        } catch (IOException e) {
            throw Failure.cannot("read", path, e);
        }
    }

    /** Replaces the file in one step, so that Wireshark never finds half of it. */
    void write() {
        try {
            Path folder = requireNonNull(path.getParent());
            if (!Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
            Path draft = Files.createTempFile(folder, ".dgmtap", ".tmp");
            try {
                Files.writeString(draft, text);
                PosixFileAttributeView posix = Files.getFileAttributeView(draft, PosixFileAttributeView.class);
                if (posix != null) {
                    posix.setPermissions(PosixFilePermissions.fromString(isExecutable ? "rwxr-xr-x" : "rw-r--r--"));
                }
                Files.move(draft, path, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(draft);
            }
        } catch (FileAlreadyExistsException e) {
            throw new Failure("cannot write " + path + ": " + e.getFile() + " is not a folder");
        } catch (IOException e) {
            throw Failure.cannot("write", path, e);
        }
    }
}

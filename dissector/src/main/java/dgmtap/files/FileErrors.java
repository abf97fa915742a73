package dgmtap.files;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import org.jspecify.annotations.Nullable;

/** Words I/O errors for users. */
public final class FileErrors {
    private FileErrors() {}

    /** Returns why a file could not be used, in a few words and usually without the file's name. */
    public static String reason(@Nullable IOException cause) {
        if (cause instanceof NoSuchFileException) {
            return "no such file or folder";
        } else if (cause instanceof AccessDeniedException) {
            return "permission denied";
        } else if (cause instanceof FileSystemException e && e.getReason() != null) {
            return e.getReason();
        }
        return cause == null ? "unknown cause" : requireNonNullElse(cause.getMessage(), cause.toString());
    }
}

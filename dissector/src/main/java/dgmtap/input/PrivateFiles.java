package dgmtap.input;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;

/** Files that hold secrets. */
public final class PrivateFiles {
    private PrivateFiles() {}

    /** Makes sure that the file exists and that only its owner can read it, where the file system knows of owners. */
    public static void createOrRestrict(Path file) throws IOException {
        if (!file.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            return;
        }
        var ownerOnly = PosixFilePermissions.fromString("rw-------");
        try {
            Files.createFile(file, PosixFilePermissions.asFileAttribute(ownerOnly));
        } catch (FileAlreadyExistsException e) {
            // A device or a pipe, such as /dev/stdout, is not ours to change.
            if (Files.isRegularFile(file)) {
                Files.setPosixFilePermissions(file, ownerOnly);
            }
        }
    }
}

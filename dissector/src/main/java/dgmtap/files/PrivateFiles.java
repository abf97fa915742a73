package dgmtap.files;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Set;

/** Files that may hold secrets. Only their owner can read them, where the file system knows of owners. */
public final class PrivateFiles {
    private static final Set<PosixFilePermission> OWNER_ONLY = PosixFilePermissions.fromString("rw-------");

    private PrivateFiles() {}

    /** Makes sure that the file exists and is private. Its content stays. */
    public static void createOrRestrict(Path file) throws IOException {
        if (Files.exists(file)) {
            restrict(file);
        } else {
            open(file, StandardOpenOption.CREATE).close();
        }
    }

    /** Creates a file, and fails if anything has that name already. */
    public static OutputStream createNew(Path file) throws IOException {
        return Channels.newOutputStream(open(file, StandardOpenOption.CREATE_NEW));
    }

    /** Creates or empties a file. One that cannot be written, or cannot be made private, keeps its content. */
    public static OutputStream overwrite(Path file) throws IOException {
        SeekableByteChannel channel = open(file, StandardOpenOption.CREATE);
        try {
            restrict(file);
            if (Files.isRegularFile(file)) {
                channel.truncate(0);
            }
            return Channels.newOutputStream(channel);
        } catch (IOException e) {
            channel.close();
            throw e;
        }
    }

    /** A new file is private from its first moment, even one that is created through a symbolic link. */
    private static SeekableByteChannel open(Path file, StandardOpenOption creation) throws IOException {
        Set<StandardOpenOption> options = Set.of(StandardOpenOption.WRITE, creation);
        return hasOwners(file)
                ? Files.newByteChannel(file, options, PosixFilePermissions.asFileAttribute(OWNER_ONLY))
                : Files.newByteChannel(file, options);
    }

    private static void restrict(Path file) throws IOException {
        // A device or a pipe is not ours to change.
        if (!hasOwners(file) || !Files.isRegularFile(file)) {
            return;
        }
        try {
            Files.setPosixFilePermissions(file, OWNER_ONLY);
        } catch (FileSystemException e) {
            // A file system such as FAT gives all files one mode, and a new file there is no better off.
            if (!Files.getOwner(file).getName().equals(System.getProperty("user.name"))) {
                throw new FileSystemException(
                        file.toString(), null, "it belongs to another user, so it cannot be made private");
            }
        }
    }

    private static boolean hasOwners(Path file) {
        return file.getFileSystem().supportedFileAttributeViews().contains("posix");
    }
}

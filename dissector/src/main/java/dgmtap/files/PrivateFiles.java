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

/**
 * Creates files that may hold secrets, so that only their owner can read them. This needs a POSIX file system; on
 * others, the files get the default permissions.
 */
public final class PrivateFiles {
    private static final Set<PosixFilePermission> OWNER_ONLY = PosixFilePermissions.fromString("rw-------");

    private PrivateFiles() {}

    /** Creates an empty private file, or makes an existing file private without changing its content. */
    public static void createOrRestrict(Path file) throws IOException {
        if (Files.exists(file)) {
            restrict(file);
        } else {
            open(file, StandardOpenOption.CREATE).close();
        }
    }

    /** Creates a private file, and opens it for writing. Fails if the name already exists. */
    public static OutputStream createNew(Path file) throws IOException {
        return Channels.newOutputStream(open(file, StandardOpenOption.CREATE_NEW));
    }

    /** Creates or truncates a file, makes it private, and opens it for writing. On failure, its content is kept. */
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

    /**
     * A new file gets its permissions as it is created, even through a symbolic link, so it is never readable by
     * others.
     */
    private static SeekableByteChannel open(Path file, StandardOpenOption creation) throws IOException {
        Set<StandardOpenOption> options = Set.of(StandardOpenOption.WRITE, creation);
        return hasPosixPermissions(file)
                ? Files.newByteChannel(file, options, PosixFilePermissions.asFileAttribute(OWNER_ONLY))
                : Files.newByteChannel(file, options);
    }

    private static void restrict(Path file) throws IOException {
        // Leave the permissions of a device or a pipe alone.
        if (!hasPosixPermissions(file) || !Files.isRegularFile(file)) {
            return;
        }
        try {
            Files.setPosixFilePermissions(file, OWNER_ONLY);
        } catch (FileSystemException e) {
            // For the user's own file this means a file system such as FAT, where no file can be private. Accept that.
            if (!Files.getOwner(file).getName().equals(System.getProperty("user.name"))) {
                throw new FileSystemException(
                        file.toString(), null, "it belongs to another user, so it cannot be made private");
            }
        }
    }

    private static boolean hasPosixPermissions(Path file) {
        return file.getFileSystem().supportedFileAttributeViews().contains("posix");
    }
}

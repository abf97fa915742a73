package dgmtap.cli.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dgmtap.cli.console.Failure;
import dgmtap.files.PrivateFiles;
import dgmtap.input.FileContent;
import dgmtap.text.Words;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.AccessMode;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * The kinds of file that commands write, and what each does to a file that is in its place. Passwords cross the wire
 * in clear text, and it cannot be known beforehand whether one will, so all of them are readable by their owner only.
 */
public enum OutputFile {
    /** What {@code read} makes of its input. It can be made again, so it overwrites. */
    TEXT(FileContent.OTHER),
    TRACE(FileContent.OTHER),
    CAPTURE(FileContent.CAPTURE),
    KEY(FileContent.KEY);

    /** The only one of capture, key and database that this kind of output may replace, if any. */
    private final FileContent ownContent;

    OutputFile(FileContent ownContent) {
        this.ownContent = ownContent;
    }

    /** Fails as {@link #create} would, but changes nothing. */
    void requireWritable(Path file) {
        if (FilePaths.isOpenStream(file)) {
            return;
        } else if (Files.isDirectory(file)) {
            throw new Failure("cannot write " + file + ": it is a folder");
        }
        try {
            FileContent found = FileContent.of(file);
            if (found != FileContent.NOTHING && found != FileContent.OTHER && found != ownContent) {
                throw new Failure("cannot write " + file + ": it holds " + describe(found)
                        + ", which would be lost; choose another name, or delete it first");
            }
            // An old key may turn out to be the same, and then stays where it is.
            boolean isMoved = found != FileContent.NOTHING && this != TEXT && this != KEY;
            if (Files.exists(file)) {
                requireAccess(file);
            }
            if (isMoved || !Files.exists(file)) {
                Path folder = requireNonNull(FilePaths.resolve(file).getParent());
                requireAccess(folder.resolve("."));
            }
        } catch (IOException e) {
            throw Failure.cannot("write", file, e);
        }
    }

    private static void requireAccess(Path path) throws IOException {
        path.getFileSystem().provider().checkAccess(path, AccessMode.WRITE);
    }

    private static String describe(FileContent content) {
        return content == FileContent.CAPTURE ? "a capture or compressed data" : "a " + Words.label(content);
    }

    /**
     * Creates the file, or throws {@link Failure}. Except for {@link #TEXT}, an old file is moved aside first, and
     * {@code notices} is told where to.
     */
    public OutputStream create(Path file, Consumer<String> notices) {
        requireWritable(file);
        try {
            if (FilePaths.isOpenStream(file)) {
                // The shell has emptied it already, unless it was asked to append.
                PrivateFiles.createOrRestrict(file);
                return Files.newOutputStream(file, StandardOpenOption.APPEND);
            } else if (this != TEXT && FileContent.of(file) != FileContent.NOTHING) {
                notices.accept("moved the old " + file + " to " + moveAside(file));
            }
            return PrivateFiles.overwrite(file);
        } catch (IOException e) {
            throw Failure.cannot("write", file, e);
        }
    }

    /** From {@code game.pcapng} to the first free one of {@code game.1.pcapng}, {@code game.2.pcapng} and so on. */
    private static Path moveAside(Path file) throws IOException {
        // A symbolic link stays, and leads to the new file.
        Path old = Files.isSymbolicLink(file) ? FilePaths.resolve(file) : file;
        String name = String.valueOf(old.getFileName());
        int dot = name.lastIndexOf('.') > 0 ? name.lastIndexOf('.') : name.length();
        Path free = IntStream.iterate(1, number -> number + 1)
                .mapToObj(number -> old.resolveSibling(name.substring(0, dot) + "." + number + name.substring(dot)))
                .filter(path -> !Files.exists(path, LinkOption.NOFOLLOW_LINKS))
                .findFirst()
                .orElseThrow();
        return Files.move(old, free);
    }

    /**
     * Writes a private key. If the file holds a different key, that is moved aside, because older recordings need it.
     */
    public static void writeKey(Path file, String pemText, Consumer<String> notices) {
        byte[] pem = pemText.getBytes(UTF_8);
        try {
            if (Files.isRegularFile(file)
                    && Files.size(file) == pem.length
                    && Arrays.equals(Files.readAllBytes(file), pem)) {
                PrivateFiles.createOrRestrict(file);
                return;
            }
            try (OutputStream out = KEY.create(file, notices)) {
                out.write(pem);
            }
        } catch (IOException e) {
            throw Failure.cannot("write", file, e);
        }
    }
}

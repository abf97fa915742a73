package dgmtap.ksy;

import dgmtap.bytes.Bytes;
import dgmtap.files.FileErrors;
import dgmtap.ksy.yaml.DescriptionException;
import dgmtap.ksy.yaml.Location;
import dgmtap.text.Sanitiser;
import dgmtap.text.SavedText;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads regular files, and none outside the main file's folder and the import folders, not even through a link. */
final class FolderSources implements Sources {
    private static final int MAX_FILE_BYTES = 1 << 20;

    private final Path main;
    private final List<Path> folders;

    FolderSources(Path main, List<Path> importFolders) {
        this.main = main;
        this.folders = new ArrayList<>(importFolders);
        folders.add(main.resolveSibling(""));
    }

    @Override
    public @Nullable Source read(String name, Location wantedAt) {
        try {
            if (name.equals(String.valueOf(main.getFileName()))) {
                return readFile(main, wantedAt);
            }
            List<Path> candidates = name.startsWith("/")
                    ? folders.stream().map(folder -> folder.resolve("." + name)).toList()
                    : List.of(main.resolveSibling(name));
            for (Path candidate : candidates) {
                if (Files.exists(candidate)) {
                    requireInside(candidate, wantedAt);
                    return readFile(candidate.normalize(), wantedAt);
                }
            }
            return null;
        } catch (IOException e) {
            throw new DescriptionException(
                    wantedAt,
                    "cannot read " + name + ": " + FileErrors.reason(e),
                    "check its path and its permissions");
        } catch (InvalidPathException e) {
            throw new DescriptionException(wantedAt, Sanitiser.quote(name) + " is no file name", "correct it");
        }
    }

    private void requireInside(Path file, Location wantedAt) throws IOException {
        Path real = file.toRealPath();
        for (Path folder : folders) {
            if (Files.isDirectory(folder) && real.startsWith(folder.toRealPath())) {
                return;
            }
        }
        throw new DescriptionException(
                wantedAt,
                "this import is outside the description's folder",
                "move it there, or allow its folder with -I");
    }

    private static Source readFile(Path file, Location wantedAt) throws IOException {
        if (Files.exists(file) && !Files.isRegularFile(file)) {
            throw new DescriptionException(wantedAt, file + " is not a regular file", "give a .ksy file");
        }
        try (InputStream in = Files.newInputStream(file)) {
            byte[] content = in.readNBytes(MAX_FILE_BYTES + 1);
            if (content.length > MAX_FILE_BYTES) {
                throw new DescriptionException(wantedAt, file + " is larger than 1 MiB", "give a .ksy file");
            }
            return new Source(file.toString(), SavedText.read(Bytes.wrap(content)));
        }
    }
}

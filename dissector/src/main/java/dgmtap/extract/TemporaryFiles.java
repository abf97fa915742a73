package dgmtap.extract;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Files that only their owner can read, and that are deleted on {@link #close} or when the program is stopped. */
final class TemporaryFiles implements Closeable {
    private final List<Path> files = new ArrayList<>();

    Path create() throws IOException {
        Path file = Files.createTempFile("dgmtap-", ".tmp");
        file.toFile().deleteOnExit();
        files.add(file);
        return file;
    }

    @Override
    public void close() throws IOException {
        for (Path file : files) {
            Files.deleteIfExists(file);
        }
    }
}

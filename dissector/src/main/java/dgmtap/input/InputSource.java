package dgmtap.input;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A file or a pipe that the user has named. */
public interface InputSource {
    long NO_LIMIT = Long.MAX_VALUE;

    /** Returns the name that findings and errors use. */
    String name();

    /** Returns the regular file, which can be opened any number of times; null for a pipe, which is opened once. */
    @Nullable
    Path file();

    /** Returns how many of its packets are to be read. */
    default long packetLimit() {
        return NO_LIMIT;
    }

    /** Opens the bytes at their start. The caller closes the stream. */
    InputStream open() throws IOException;

    /** Opens a regular {@link #file} for a pass that gives no results, and so is not shown as progress. */
    default InputStream openWithoutProgress() throws IOException {
        return Files.newInputStream(requireNonNull(file()));
    }
}

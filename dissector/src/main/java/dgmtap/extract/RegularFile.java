package dgmtap.extract;

import dgmtap.input.InputSource;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** An input that is read straight from its file, without what its first reading needed, such as a progress line. */
record RegularFile(
        @Override String name,
        @Override Path file,
        @Override long packetLimit) implements InputSource {
    /** Returns the source itself if it has no regular file. */
    static InputSource behind(InputSource source) {
        Path file = source.file();
        return file == null ? source : new RegularFile(source.name(), file, source.packetLimit());
    }

    @Override
    public InputStream open() throws IOException {
        return Files.newInputStream(file);
    }
}

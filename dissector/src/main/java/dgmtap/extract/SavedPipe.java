package dgmtap.extract;

import dgmtap.input.InputSource;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A pipe whose bytes are saved while they are first read, so that it can be opened again. */
final class SavedPipe implements InputSource {
    private final InputSource pipe;
    private final TemporaryFiles temporaryFiles;
    private @Nullable Path saved;

    SavedPipe(InputSource pipe, TemporaryFiles temporaryFiles) {
        this.pipe = pipe;
        this.temporaryFiles = temporaryFiles;
    }

    @Override
    public String name() {
        return pipe.name();
    }

    @Override
    public @Nullable Path file() {
        return null;
    }

    @Override
    public long packetLimit() {
        return pipe.packetLimit();
    }

    @Override
    public InputStream open() throws IOException {
        if (saved != null) {
            return Files.newInputStream(saved);
        }
        saved = temporaryFiles.create();
        return new SavingStream(pipe.open(), Files.newOutputStream(saved));
    }

    private static final class SavingStream extends FilterInputStream {
        private final OutputStream copy;

        SavingStream(InputStream in, OutputStream copy) {
            super(in);
            this.copy = copy;
        }

        @Override
        public int read(byte[] buffer, int offset, int length) throws IOException {
            int count = in.read(buffer, offset, length);
            copy.write(buffer, offset, Math.max(0, count));
            return count;
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
        }

        @Override
        public void close() throws IOException {
            try (copy) {
                in.close();
            }
        }
    }
}

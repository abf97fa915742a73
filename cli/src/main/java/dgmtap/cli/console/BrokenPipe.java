package dgmtap.cli.console;

import java.io.IOException;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.channels.Pipe;
import java.util.Optional;

/**
 * Distinguishes a pipe that its reader has closed, as {@code head} does, from other failures to write, such as a full
 * disk.
 *
 * <p>Java gives no error number, only the system's message in the user's language. So this class writes to a closed
 * pipe of its own, and compares the two messages.
 */
final class BrokenPipe {
    private BrokenPipe() {}

    static boolean isCauseOf(IOException failure) {
        String message = String.valueOf(failure.getMessage());
        if (System.getProperty("os.name").startsWith("Windows")) {
            // Java's own pipes are sockets there, and fail in other words. Only the English messages are known.
            return message.contains("pipe");
        }
        return localMessage().filter(message::equals).isPresent();
    }

    private static Optional<String> localMessage() {
        try {
            Pipe pipe = Pipe.open();
            pipe.source().close();
            try (Pipe.SinkChannel sink = pipe.sink()) {
                sink.write(ByteBuffer.allocate(1));
            } catch (IOException brokenPipe) {
                return Optional.ofNullable(brokenPipe.getMessage());
            }
            return Optional.empty();
        } catch (IOException noPipe) {
            return Optional.empty();
        }
    }

    /** A writer that discards its text once the reader has gone. Every other failure is thrown. */
    static Writer ignoredBy(Writer out) {
        return new DiscardingWriter(out);
    }

    private static final class DiscardingWriter extends Writer {
        private Writer out;

        DiscardingWriter(Writer out) {
            this.out = out;
        }

        @Override
        public void write(char[] text, int offset, int length) throws IOException {
            try {
                out.write(text, offset, length);
            } catch (IOException e) {
                discardOrThrow(e);
            }
        }

        @Override
        public void flush() throws IOException {
            try {
                out.flush();
            } catch (IOException e) {
                discardOrThrow(e);
            }
        }

        @Override
        public void close() throws IOException {
            flush();
            out.close();
        }

        private void discardOrThrow(IOException failure) throws IOException {
            if (!isCauseOf(failure)) {
                throw failure;
            }
            out = Writer.nullWriter();
        }
    }
}

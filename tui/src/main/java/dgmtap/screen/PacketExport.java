package dgmtap.screen;

import dgmtap.filter.Filter;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Optional;

/** Copies the packets behind a journal. The journal keeps only messages, so the packets must be read again. */
public interface PacketExport {
    /** Returns a sentence that says why no packets can be saved, and what to do instead; empty if they can be. */
    Optional<String> whyUnavailable();

    /**
     * Writes the connections that match the filter as pcapng, and leaves the stream open. It is called on a background
     * thread.
     *
     * @return what was written, such as "12 packets"
     */
    String write(Filter filter, OutputStream out) throws IOException;

    /** Returns an export that is unavailable for this reason. */
    static PacketExport unavailable(String reason) {
        return new PacketExport() {
            @Override
            public Optional<String> whyUnavailable() {
                return Optional.of(reason);
            }

            @Override
            public String write(Filter filter, OutputStream out) throws IOException {
                throw new IOException(reason);
            }
        };
    }
}

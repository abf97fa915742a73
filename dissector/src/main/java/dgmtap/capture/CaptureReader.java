package dgmtap.capture;

import dgmtap.bytes.Bytes;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads the packets of a capture file one at a time, so that memory does not grow with the file. Not thread-safe. */
public interface CaptureReader {
    /** Whether a file that starts with these bytes is pcap or pcapng. */
    static boolean recognises(Bytes head) {
        return PcapReader.recognises(head) || PcapngReader.recognises(head);
    }

    /**
     * Reads the file header, and returns the reader for its format. The stream is never closed.
     *
     * @param head a copy of the stream's first bytes, which {@link #recognises} has accepted
     * @param in the stream, still at its start
     * @throws DamagedCaptureException if the header is cut short or corrupt
     * @throws UnknownVersionException if the file's version is not supported
     */
    static CaptureReader open(Bytes head, InputStream in) throws IOException {
        RecordInput input = new RecordInput(in);
        return PcapngReader.recognises(head) ? new PcapngReader(input) : new PcapReader(input);
    }

    /**
     * Returns the next packet, or null at the end of the file.
     *
     * @throws DamagedCaptureException if the file is cut short or corrupt here
     */
    @Nullable
    Packet next() throws IOException;

    /**
     * Passes each block of a pcapng to the observer as it is read. Call it before {@link #next}. The first block is
     * passed at once. Other formats have no blocks.
     */
    default void observeBlocks(Consumer<PcapngBlock> observer) {}
}

package dgmtap.capture;

import dgmtap.bytes.Bytes;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** Reads packets one at a time, so that memory does not grow with the file. */
public interface CaptureReader {
    /** Whether a file that starts with these bytes is pcap or pcapng. */
    static boolean recognises(Bytes head) {
        return PcapReader.recognises(head) || PcapngReader.recognises(head);
    }

    /** Reads the file header from a stream whose first bytes, still unread, are {@code head}. */
    static CaptureReader open(Bytes head, InputStream in) throws IOException {
        RecordInput input = new RecordInput(in);
        return PcapngReader.recognises(head) ? new PcapngReader(input) : new PcapReader(input);
    }

    /**
     * The next packet, or null at the end.
     *
     * @throws DamagedCaptureException if the file is cut short or corrupt here
     */
    @Nullable
    Packet next() throws IOException;
}

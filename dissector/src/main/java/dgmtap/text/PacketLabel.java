package dgmtap.text;

import org.jspecify.annotations.Nullable;

/** Names a packet in a column of a list. */
public final class PacketLabel {
    private static final int MAX_FILE_LENGTH = 20;

    private PacketLabel() {}

    /**
     * Returns {@code 12}, or with a file {@code b.pcap:12}. Of a long name the end is kept, since that tells the files
     * of a ring buffer apart.
     */
    public static String of(@Nullable String file, long packet) {
        if (file == null) {
            return Long.toString(packet);
        }
        int excess = file.codePointCount(0, file.length()) - MAX_FILE_LENGTH;
        return (excess > 0 ? "…" + file.substring(file.offsetByCodePoints(0, excess + 1)) : file) + ":" + packet;
    }
}

package dgmtap.screen;

import dgmtap.screen.tab.BreakpointControl;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Where a journal's traffic comes from.
 *
 * @param name what the tab bar calls it, such as a file's name
 * @param isLive whether the traffic arrives as it happens, and not from a file
 * @param progress how much of a file has been read, from 0 to 1; negative if that is not known. It is called on the
 *     display's thread
 * @param holdsSecrets whether messages may show decrypted passwords, so that only its owner may read an export
 * @param breakpointControl null unless the source is a proxy, which can hold messages
 * @param packetExport saves the packets that the messages came in
 */
public record TrafficSource(
        String name,
        boolean isLive,
        DoubleSupplier progress,
        boolean holdsSecrets,
        @Nullable BreakpointControl breakpointControl,
        PacketExport packetExport) {}

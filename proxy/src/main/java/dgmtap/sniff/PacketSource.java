package dgmtap.sniff;

import dgmtap.capture.Packet;
import org.jspecify.annotations.Nullable;

/** The kernel's queue of captured packets. Its methods throw once the capture has failed. */
interface PacketSource {
    /** How many packets have been lost since the capture began. */
    record Drops(long byKernel, long byInterface) {}

    /** Removes and returns the oldest packet, or returns null without blocking if there is none. */
    @Nullable
    Packet poll() throws SniffException;

    Drops drops() throws SniffException;
}

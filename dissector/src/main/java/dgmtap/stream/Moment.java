package dgmtap.stream;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * When something was seen.
 *
 * @param nanos the time stamp, in nanoseconds since 1970; corrected if its clock was out of step
 * @param packet the packet's number in its file, from 1, which Wireshark calls the frame number
 * @param file the name of the packet's file if several files are read together; else null
 * @param position the packet's place in the order of analysis. Compare this to tell which packet came first. It differs
 *     from {@code packet} if several files are read, or one whose parts are out of order.
 */
public record Moment(long nanos, long packet, @Nullable String file, long position) {
    /** Creates the moment of a packet from a single source that is in order. */
    public Moment(long nanos, long packet) {
        this(nanos, packet, null, packet);
    }

    /** Returns the moment of the same packet at another time, in nanoseconds since 1970. */
    public Moment at(long nanos) {
        return new Moment(nanos, packet, file, position);
    }

    /** Names the packet for people: {@code packet 12}, or with several files {@code packet 12 of b.pcap}. */
    public String packetName() {
        return "packet " + packet + (file == null ? "" : " of " + file);
    }

    /** Returns the time from {@code earlier} to this moment, which is negative if that is in fact later. */
    public Duration since(Moment earlier) {
        return Duration.ofNanos(nanos - earlier.nanos);
    }

    /** Whether more than {@code by} has passed from {@code earlier} to this moment. */
    public boolean isLaterThan(Moment earlier, Duration by) {
        return nanos - earlier.nanos > by.toNanos();
    }
}

package dgmtap.sniff;

import com.sun.jna.Platform;
import dgmtap.bytes.Bytes;
import dgmtap.capture.Packet;
import dgmtap.stream.Moment;
import java.io.EOFException;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.pcap4j.core.NotOpenException;
import org.pcap4j.core.PcapHandle;
import org.pcap4j.core.PcapNativeException;
import org.pcap4j.core.PcapStat;

/** The packets of a libpcap handle that is open and does not block. */
final class PcapSource implements PacketSource {
    /**
     * libpcap also returns "no packet" when it has discarded the rest of a batch, such as the second copies of loopback
     * packets, although more batches are waiting. The queue is empty only if it does so several times in a row.
     */
    private static final int ATTEMPTS = 4;

    private final PcapHandle handle;
    private final int linkType;
    private final boolean countsTwice;
    private long packetCount;

    PcapSource(PcapHandle handle, String interfaceName) {
        this.handle = handle;
        this.linkType = DltNumbers.toLinkType(handle.getDlt().value(), System.getProperty("os.name"));
        // Linux queues a loopback packet once as it leaves and once as it arrives, and counts both when it drops them.
        this.countsTwice = Platform.isLinux() && interfaceName.equals("lo");
    }

    int linkType() {
        return linkType;
    }

    @Override
    public @Nullable Packet poll() throws SniffException {
        Packet packet = null;
        for (int attempt = 0; packet == null && attempt < ATTEMPTS; attempt++) {
            packet = read();
        }
        return packet;
    }

    private @Nullable Packet read() throws SniffException {
        try {
            Bytes data = Bytes.wrap(handle.getNextRawPacketEx());
            long nanos = Duration.between(Instant.EPOCH, handle.getTimestamp().toInstant())
                    .toNanos();
            return new Packet(
                    new Moment(nanos, ++packetCount), linkType, data, handle.getOriginalLength() - (long) data.size());
        } catch (TimeoutException noPacket) {
            return null;
        } catch (PcapNativeException | NotOpenException | EOFException e) {
            throw new SniffException(String.valueOf(e.getMessage()), e);
        }
    }

    @Override
    public Drops drops() throws SniffException {
        try {
            PcapStat counts = handle.getStats();
            long dropped = counts.getNumPacketsDropped();
            return new Drops(countsTwice ? (dropped + 1) / 2 : dropped, counts.getNumPacketsDroppedByIf());
        } catch (PcapNativeException | NotOpenException e) {
            throw new SniffException(String.valueOf(e.getMessage()), e);
        }
    }
}

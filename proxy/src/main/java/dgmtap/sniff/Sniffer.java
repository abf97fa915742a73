package dgmtap.sniff;

import static java.util.Objects.requireNonNullElse;

import dgmtap.analysis.PacketFeed;
import dgmtap.analysis.Summary;
import dgmtap.bytes.Bytes;
import dgmtap.capture.Packet;
import dgmtap.live.Recording;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import dgmtap.text.Sanitiser;
import dgmtap.text.Words;
import java.io.EOFException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.pcap4j.core.BpfProgram;
import org.pcap4j.core.NotOpenException;
import org.pcap4j.core.PcapHandle;
import org.pcap4j.core.PcapNativeException;
import org.pcap4j.core.PcapNetworkInterface;
import org.pcap4j.core.Pcaps;

/** One open interface. The kernel's buffer is the queue before the analysis, and what overflows it is counted. */
public final class Sniffer implements AutoCloseable {
    private static final int SNAP_LENGTH = 262_144;
    private static final int BUFFER_BYTES = 64 << 20;
    /** How long the kernel may keep packets back to hand them over together. */
    private static final int BATCH_MILLIS = 50;

    private static final long PAUSE_NANOS = Duration.ofMillis(200).toNanos();

    private final PcapHandle handle;
    private long packetCount;

    private Sniffer(PcapHandle handle) {
        this.handle = handle;
    }

    /** A line for each: its name, and its addresses or else its description. */
    public static List<String> interfaces() throws SniffException {
        try {
            return Pcaps.findAllDevs().stream().map(Sniffer::describe).toList();
        } catch (PcapNativeException e) {
            throw new SniffException("cannot list the interfaces: " + e.getMessage(), e);
        } catch (LinkageError e) {
            throw noLibrary(e);
        }
    }

    private static String describe(PcapNetworkInterface device) {
        String addresses = device.getAddresses().stream()
                .map(each -> Endpoint.format(Bytes.wrap(each.getAddress().getAddress())))
                .collect(Collectors.joining(", "));
        return String.format(
                "%-18s %s",
                device.getName(), addresses.isEmpty() ? requireNonNullElse(device.getDescription(), "") : addresses);
    }

    public static Sniffer open(String name, String filter) throws SniffException {
        PcapHandle handle;
        try {
            handle = new PcapHandle.Builder(name)
                    .snaplen(SNAP_LENGTH)
                    .bufferSize(BUFFER_BYTES)
                    .timeoutMillis(BATCH_MILLIS)
                    .build();
        } catch (PcapNativeException e) {
            throw new SniffException("cannot capture on " + name + ": " + explain(e), e);
        } catch (LinkageError e) {
            throw noLibrary(e);
        }
        try {
            handle.setFilter(filter, BpfProgram.BpfCompileMode.OPTIMIZE);
            handle.setBlockingMode(PcapHandle.BlockingMode.NONBLOCKING);
            return new Sniffer(handle);
        } catch (PcapNativeException | NotOpenException e) {
            handle.close();
            throw new SniffException(
                    "cannot use the capture filter " + Sanitiser.quote(filter) + ": " + e.getMessage(), e);
        }
    }

    /** By libpcap's error codes. */
    private static String explain(PcapNativeException e) {
        return switch (requireNonNullElse(e.getReturnCode(), 0)) {
            case -5 -> "there is no such interface; dgmtap sniff --list names them";
            case -8, -11 ->
                "permission denied; run as root, or record with sudo tcpdump -w FILE and give"
                        + " that to dgmtap check, or use dgmtap proxy";
            default -> String.valueOf(e.getMessage());
        };
    }

    private static SniffException noLibrary(LinkageError e) {
        return new SniffException(
                "libpcap cannot be loaded; install it (Debian: apt install libpcap0.8;"
                        + " Windows: Npcap), or use dgmtap proxy",
                e);
    }

    public int linkType() {
        return handle.getDlt().value();
    }

    /** Runs until told to stop, and calls {@code flush} several times a second. */
    public Summary run(
            PacketFeed feed,
            Recording recording,
            Runnable flush,
            BooleanSupplier isStopped,
            Consumer<String> warnings) {
        long reportedDrops = 0;
        boolean isLast = false;
        try {
            while (!isLast) {
                isLast = isStopped.getAsBoolean();
                // Even at the end, since the kernel may still be holding the last packets back.
                pass(feed, recording);
                recording.flush();
                flush.run();
                long drops = handle.getStats().getNumPacketsDropped();
                if (drops > reportedDrops) {
                    warnings.accept("the kernel has dropped " + Words.count(drops, "packet")
                            + ", which show as gaps; narrow the capture with -f");
                    reportedDrops = drops;
                }
            }
        } catch (PcapNativeException | NotOpenException | EOFException e) {
            warnings.accept("the capture has ended: " + e.getMessage());
        }
        warnings.accept(Words.count(packetCount, "packet") + " captured, " + Words.number(reportedDrops)
                + " dropped by the kernel");
        recording.close();
        return feed.finish();
    }

    private void pass(PacketFeed feed, Recording recording) throws PcapNativeException, NotOpenException, EOFException {
        long end = System.nanoTime() + PAUSE_NANOS;
        while (System.nanoTime() - end < 0) {
            try {
                Bytes data = Bytes.wrap(handle.getNextRawPacketEx());
                long nanos =
                        Duration.between(Instant.EPOCH, handle.getTimestamp().toInstant())
                                        .toNanos()
                                / 1000
                                * 1000;
                Packet packet = new Packet(
                        new Moment(nanos, ++packetCount),
                        linkType(),
                        data,
                        handle.getOriginalLength() - (long) data.size());
                recording.write(() -> packet);
                feed.accept(packet);
            } catch (TimeoutException nothingWaits) {
                feed.catchUp(Duration.between(Instant.EPOCH, Instant.now()).toNanos() - PAUSE_NANOS);
                LockSupport.parkNanos(PAUSE_NANOS / 10);
            }
        }
    }

    @Override
    public void close() {
        handle.close();
    }
}

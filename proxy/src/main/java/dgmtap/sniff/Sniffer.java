package dgmtap.sniff;

import static java.util.Objects.requireNonNullElse;

import dgmtap.analysis.PacketFeed;
import dgmtap.analysis.Summary;
import dgmtap.bytes.Bytes;
import dgmtap.live.Recording;
import dgmtap.stream.Endpoint;
import dgmtap.text.Sanitiser;
import java.time.Duration;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.pcap4j.core.BpfProgram;
import org.pcap4j.core.NotOpenException;
import org.pcap4j.core.PcapHandle;
import org.pcap4j.core.PcapNativeException;
import org.pcap4j.core.PcapNetworkInterface;
import org.pcap4j.core.PcapNetworkInterface.PromiscuousMode;
import org.pcap4j.core.Pcaps;

/**
 * Captures from one network interface, on the calling thread. Packets wait for the analysis in the kernel's buffer, and
 * those that overflow it are counted as dropped.
 */
public final class Sniffer implements AutoCloseable {
    private static final int SNAP_LENGTH = 262_144;
    private static final int BUFFER_BYTES = 64 << 20;
    /** How long the kernel may keep packets back to hand them over together. */
    private static final int BATCH_MILLIS = 50;

    /** How long the analysis may go on after the stop. It must fit in the 15 s that the command has after a signal. */
    private static final Duration CHECKING_TIME = Duration.ofSeconds(8);

    private static final int NO_SUCH_DEVICE = -5;
    private static final int PERMISSION_DENIED = -8;
    private static final int INTERFACE_NOT_UP = -9;

    private final PcapHandle handle;
    private final PcapSource source;

    private Sniffer(PcapHandle handle, String name) {
        this.handle = handle;
        this.source = new PcapSource(handle, name);
    }

    /**
     * Returns one line for each interface: its name, and its addresses or else its description.
     *
     * @throws SniffException if libpcap cannot be loaded, or cannot list them
     */
    public static List<String> interfaces() throws SniffException {
        Libpcap.load();
        try {
            return Pcaps.findAllDevs().stream().map(Sniffer::describe).toList();
        } catch (PcapNativeException e) {
            throw new SniffException("cannot list the interfaces: " + e.getMessage(), e);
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

    /**
     * Opens an interface. One that refuses promiscuous mode is opened without it, with a warning.
     *
     * @param filter a capture filter in libpcap's syntax
     * @throws SniffException if libpcap cannot be loaded, the interface cannot be opened, or the filter is invalid
     */
    public static Sniffer open(String name, String filter, boolean promiscuous, Consumer<String> warnings)
            throws SniffException {
        if (name.isEmpty()) {
            throw new SniffException("the interface's name is empty; dgmtap sniff --list names them", null);
        }
        Libpcap.load();
        PcapHandle handle;
        try {
            handle = promiscuous ? activatePromiscuous(name, warnings) : activate(name, PromiscuousMode.NONPROMISCUOUS);
        } catch (PcapNativeException e) {
            throw new SniffException("cannot capture on " + name + ": " + explain(e), e);
        }
        try {
            handle.setFilter(filter, BpfProgram.BpfCompileMode.OPTIMIZE);
            handle.setBlockingMode(PcapHandle.BlockingMode.NONBLOCKING);
            return new Sniffer(handle, name);
        } catch (PcapNativeException | NotOpenException e) {
            handle.close();
            throw new SniffException(
                    "cannot use the capture filter " + Sanitiser.quote(filter) + ": " + e.getMessage(), e);
        }
    }

    private static PcapHandle activatePromiscuous(String name, Consumer<String> warnings) throws PcapNativeException {
        try {
            return activate(name, PromiscuousMode.PROMISCUOUS);
        } catch (PcapNativeException refusal) {
            PcapHandle handle = activate(name, PromiscuousMode.NONPROMISCUOUS);
            warnings.accept(name + " refuses promiscuous mode, so only this host's own traffic is seen: "
                    + refusal.getMessage());
            return handle;
        }
    }

    private static PcapHandle activate(String name, PromiscuousMode mode) throws PcapNativeException {
        return new PcapHandle.Builder(name)
                .snaplen(SNAP_LENGTH)
                .promiscuousMode(mode)
                .bufferSize(BUFFER_BYTES)
                .timeoutMillis(BATCH_MILLIS)
                .build();
    }

    /** Turns libpcap's error code into a cause and a fix for the user. */
    private static String explain(PcapNativeException e) {
        return switch (requireNonNullElse(e.getReturnCode(), 0)) {
            case NO_SUCH_DEVICE -> "there is no such interface; dgmtap sniff --list names them";
            case PERMISSION_DENIED ->
                "permission denied; run as root, or record with sudo tcpdump -w FILE and give"
                        + " that to dgmtap check, or use dgmtap proxy";
            case INTERFACE_NOT_UP -> "the interface is down";
            default -> String.valueOf(e.getMessage());
        };
    }

    /** Returns the interface's link type, as capture files number it. */
    public int linkType() {
        return source.linkType();
    }

    /**
     * Records and analyses packets until {@code isStopped} returns true or the capture fails. After a stop it reads
     * what the kernel still holds. It then closes the recording, and returns the summary of the analysis.
     *
     * @param flush called several times a second, so that the caller can flush printed results
     */
    public Summary run(
            PacketFeed feed,
            Recording recording,
            Runnable flush,
            BooleanSupplier isStopped,
            Consumer<String> warnings) {
        return new CaptureLoop(source, feed, recording, warnings).run(flush, isStopped, CHECKING_TIME);
    }

    @Override
    public void close() {
        handle.close();
    }
}

package dgmtap.cli.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dgmtap.cli.testing.BackgroundCommand;
import dgmtap.cli.testing.NetworkNamespace;
import dgmtap.cli.testing.Run;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The sniffer against the real kernel, on the interfaces of a network namespace. */
class SnifferTest {
    private NetworkNamespace host;

    @TempDir
    Path folder;

    /** Sends about twice as much to the loopback as the kernel's buffer holds. */
    static final class Flood {
        static final int COUNT = 100_000;

        public static void main(String[] args) throws IOException {
            try (DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
                DatagramPacket packet = new DatagramPacket(new byte[600], 600, socket.getLocalSocketAddress());
                for (int i = 0; i < COUNT; i++) {
                    socket.send(packet);
                }
            }
        }
    }

    @BeforeAll
    static void requireLibpcap() {
        Run list = Run.of("sniff", "--list");
        assumeTrue(list.status() == 0, list.err());
    }

    @BeforeEach
    void createHost() throws IOException {
        host = NetworkNamespace.create("sniffer");
    }

    @AfterEach
    void deleteHost() throws IOException {
        if (host != null) {
            host.close();
        }
    }

    @Test
    void everyPacketBeforeTheStopIsCapturedOrCountedAsDropped() throws Exception {
        try (BackgroundCommand sniffer = host.start("sniff -i lo --quiet")) {
            sniffer.await("(capturing)");
            sniffer.signal("STOP");
            assertThat(Run.toEnd(host.enter(Run.java(Flood.class))).status()).isZero();
            sniffer.signal("TERM");
            sniffer.signal("CONT");

            String[] counts = sniffer.await("([\\d,]+ packets captured, [\\d,]+) dropped")
                    .replace(",", "")
                    .split(" packets captured ");
            int dropped = Integer.parseInt(counts[1]);
            assertThat(dropped).isPositive();
            // The buffer may fill up between the two copies of one packet.
            assertThat(Integer.parseInt(counts[0]) + dropped).isCloseTo(Flood.COUNT, within(1));
        }
    }

    @Test
    void aRawIpInterfaceIsRecordedAsLinkType101() throws Exception {
        assumeTrue(host.tryIp("tuntap add tun0 mode tun"), "this kernel has no tun devices");
        host.ip("link set tun0 up");
        Path recording = folder.resolve("tun.pcapng");
        try (BackgroundCommand sniffer = host.start("sniff -i tun0 --quiet -w " + recording)) {
            sniffer.await("(capturing)");
            sniffer.terminate();
        }

        ByteBuffer file = ByteBuffer.wrap(Files.readAllBytes(recording)).order(ByteOrder.LITTLE_ENDIAN);
        int interfaceBlock = file.getInt(4);
        assertThat(file.getShort(interfaceBlock + 8)).isEqualTo((short) 101);
    }

    @Test
    void theInterfaceIsPromiscuousUnlessThatIsTurnedOff() throws Exception {
        host.ip("link add near type veth peer name far");
        host.ip("link set near up");
        host.ip("link set far up");
        try (BackgroundCommand usual = host.start("sniff -i near --quiet");
                BackgroundCommand turnedOff = host.start("sniff -i far --quiet -p")) {
            usual.await("(capturing)");
            turnedOff.await("(capturing)");

            assertThat(host.ip("-details link show near")).contains("promiscuity 1");
            assertThat(host.ip("-details link show far")).contains("promiscuity 0");
        }
    }
}

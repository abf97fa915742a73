package dgmtap.capture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dgmtap.bytes.Bytes;
import dgmtap.stream.Moment;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class CaptureReaderTest {
    private static final String LITTLE_SECTION = "0a0d0d0a 1c000000 4d3c2b1a 01000000 ffffffffffffffff 1c000000";
    private static final String BIG_SECTION = "0a0d0d0a 0000001c 1a2b3c4d 00010000 ffffffffffffffff 0000001c";

    @ParameterizedTest
    @CsvSource({
        "d4c3b2a1 02000400 0000000000000000 ffff0000 65000000 ffffffff 05000000"
                + " 02000000 03000000 abcd, 4294967295000005000",
        "a1b2c3d4 00020004 0000000000000000 0000ffff 00000065 00000001 00000005 00000002 00000003 abcd, 1000005000",
        "4d3cb2a1 02000400 0000000000000000 ffff0000 65000010 01000000 05000000 02000000 03000000 abcd, 1000000005",
        "a1b23c4d 00020004 0000000000000000 0000ffff 00000065 00000001 00000005 00000002 00000003 abcd, 1000000005"
    })
    void readsPcapInEitherOrderAndResolution(String file, long nanos) throws IOException {
        assertThat(read(file)).containsExactly(new Packet(new Moment(nanos, 1), 101, Bytes.fromHex("abcd"), 1));
    }

    @Test
    void eachPcapngSectionHasItsOwnOrderAndInterfaces() throws IOException {
        String file = LITTLE_SECTION
                + "01000000 14000000 0100 0000 01000000 14000000" // Ethernet, snapshot length 1
                + "01000000 1c000000 6500 0000 00000000 0900 0100 09000000 1c000000" // raw IP, nanoseconds
                + "06000000 24000000 01000000 00000000 07000000 01000000 01000000 aa000000 24000000"
                + "ad0b0000 10000000 00000000 10000000" // a custom block takes frame number 2
                + "03000000 14000000 03000000 bb000000 14000000" // a simple packet
                + BIG_SECTION
                // Ticks of half a second, counted from second 10.
                + "00000001 00000028 0071 0000 00000000 0009 0001 81000000 000e 0008 000000000000000a 00000028"
                + "00000006 00000024 00000000 00000000 00000003 00000001 00000001 cc000000 00000024";

        assertThat(read(file))
                .containsExactly(
                        new Packet(new Moment(7, 1), 101, Bytes.fromHex("aa"), 0),
                        new Packet(new Moment(7, 3), 1, Bytes.fromHex("bb"), 2),
                        new Packet(new Moment(11_500_000_000L, 4), 113, Bytes.fromHex("cc"), 0));
    }

    @ParameterizedTest
    @CsvSource({
        "06000000 f0ffff7f 00000000, 'the record at byte 28 claims 2,147,483,620 bytes; the limit is 16,777,216'",
        "06000000 00000000 00000000, less than an empty block",
        "06000000 10000000 00000000 14000000, 'first as 16, then as 20'",
        "06000000 20000000 00000000 0000000000000000 00000000 00000000 20000000, 'interface 0, which was not declared'",
        "06000000 20000000 000000, is cut short"
    })
    void saysWhereAndHowAFileIsDamaged(String block, String message) {
        assertThatThrownBy(() -> read(LITTLE_SECTION + block))
                .isInstanceOf(DamagedCaptureException.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @EnumSource
    void readsWhatItWrites(CaptureWriter.Format format) throws IOException {
        Packet packet = new Packet(new Moment(1_700_000_000_123_456_000L, 1), 1, Bytes.fromHex("aabbcc"), 4);
        ByteArrayOutputStream file = new ByteArrayOutputStream();

        new CaptureWriter(file, format, 1).write(packet);

        assertThat(read(Bytes.wrap(file.toByteArray()).hex())).containsExactly(packet);
    }

    private static List<Packet> read(String hex) throws IOException {
        Bytes file = Bytes.fromHex(hex.replace(" ", ""));
        CaptureReader reader = CaptureReader.open(file, new ByteArrayInputStream(file.toArray()));
        List<Packet> packets = new ArrayList<>();
        for (Packet packet = reader.next(); packet != null; packet = reader.next()) {
            packets.add(packet);
        }
        return packets;
    }
}

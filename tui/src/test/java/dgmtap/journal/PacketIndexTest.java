package dgmtap.journal;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.finding.Finding;
import dgmtap.finding.Place;
import dgmtap.finding.Severity;
import dgmtap.stream.Moment;
import org.junit.jupiter.api.Test;

class PacketIndexTest {
    private final Journal journal = new Journal(SampleCaptures.PROTOCOLS, Long.MAX_VALUE);

    private void add(String file, long packet) {
        Place place = new Place(new Moment(0, packet, file, journal.end()), null, null);
        journal.finding(new Finding("malformed", Severity.NOTE, place, null, "", "", "", null, null, null));
    }

    @Test
    void findsPacketsInFilesThatAreInterleavedAndOutOfOrder() {
        for (int i = 0; i < 600; i++) {
            add("a.pcap", 2 * i + 2);
            add("b.pcap", (i + 300) % 600 + 1);
        }
        add("a.pcap", 2);

        assertThat(journal.files()).containsExactly("a.pcap", "b.pcap");
        assertThat(journal.positionOfPacket("a.pcap", 2)).hasValue(0);
        assertThat(journal.positionOfPacket("a.pcap", 257)).hasValue(256);
        assertThat(journal.positionOfPacket("a.pcap", 1200)).hasValue(1198);
        assertThat(journal.positionOfPacket("a.pcap", 1201)).isEmpty();
        assertThat(journal.positionOfPacket("b.pcap", 1)).hasValue(601);
        assertThat(journal.positionOfPacket("b.pcap", 301)).hasValue(1);
    }
}

package dgmtap.cli.commands;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.cli.testing.Run;
import java.io.ByteArrayInputStream;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ReplyLinkTest {
    @Test
    void aTraceThatLacksTheRequestStillNamesItsPacket() {
        String trace = Run.of(
                        "read", Run.ROOT.resolve("captures/rtype.pcap"), "-Y", "packet == 6", "--format", "ndjson")
                .out();

        Run again = Run.with(new ByteArrayInputStream(trace.getBytes(UTF_8)), false, Map.of(), "read", "-");

        assertThat(trace).contains("\"reply_to\":1,\"reply_to_packet\":4,\"reply_time\":0.001");
        assertThat(again.out()).contains("AUTH_ERROR", "(answers packet 4 after 1 ms)");
    }
}

package dgmtap.registry;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class BuiltInProtocolsTest {
    @Test
    void listsTheProtocolsInTheOrderOfRecognition() {
        assertThat(BuiltInProtocols.withDefaults())
                .extracting(protocol -> protocol.names().get(0))
                .containsExactly("dgmt", "dominate", "rtype");
    }
}

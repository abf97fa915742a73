package dgmtap.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class CompletionScriptTest {
    @Test
    void itOffersCommandsOptionsAndChoicesAsTheyAreTyped() {
        assertThat(CompletionScript.text())
                .contains("_picocli_dgmtap_probe_server", "--help", "--upstream", "\"two-faced-round\"", "\"1.2.0.4\"")
                .doesNotContain("TWO_FACED_ROUND");
    }
}

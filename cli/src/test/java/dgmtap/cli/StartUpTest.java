package dgmtap.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.cli.testing.Run;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class StartUpTest {
    @Test
    void checkLoadsNothingThatOnlyLiveCommandsNeed() throws IOException {
        ProcessBuilder check = Run.process("check", Run.resource("clean.pcap"));
        check.command().add(1, "-verbose:class");

        String loaded = Run.toEnd(check).out();

        assertThat(loaded).contains(" dgmtap.cli.commands.CheckCommand ", "No findings.");
        assertThat(loaded.lines())
                .filteredOn(line -> line.matches(".*] (io.netty|dgmtap.(proxy|reference|probe|screen|terminal))[.].*"))
                .isEmpty();
    }
}

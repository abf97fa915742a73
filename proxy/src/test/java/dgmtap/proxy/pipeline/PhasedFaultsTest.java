package dgmtap.proxy.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.bytes.Bytes;
import dgmtap.field.Field;
import dgmtap.finding.Rule;
import dgmtap.framing.PhasedFraming;
import dgmtap.protocol.Content;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Framing;
import dgmtap.protocol.Inspector;
import dgmtap.protocol.Judgement;
import dgmtap.protocol.Protocol;
import dgmtap.protocol.Vocabulary;
import dgmtap.proxy.rewrite.GenericRewriterFactory;
import dgmtap.stream.Side;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Faults on a protocol whose framing depends on what the connection has carried. */
class PhasedFaultsTest {
    /** Frames have 1 byte until the server sends "+", and then 2. After its "!!", nothing can be read. */
    private static final class Growing implements Protocol, PhasedFraming {
        private record Typed(
                @Override String type,
                @Override List<Field> fields,
                @Override String summary) implements Content {}

        @Override
        public Sizer newSizer(String phase, Side sender) {
            return pending -> phase.isEmpty() ? 1 : 2;
        }

        @Override
        public String phaseAfter(String phase, Side sender, Bytes frame) {
            return sender == Side.ACCEPTOR
                    ? Map.of("+", "WIDE", "!!", OPAQUE).getOrDefault(frame.text(), phase)
                    : phase;
        }

        @Override
        public boolean isExact(String phase, Side sender, Bytes frame) {
            return true;
        }

        @Override
        public Match opens(Bytes fromInitiator, Bytes fromAcceptor) {
            return Match.YES;
        }

        @Override
        public List<String> names() {
            return List.of("growing");
        }

        @Override
        public Framing framing() {
            return this;
        }

        @Override
        public Inspector newInspector() {
            return event -> Judgement.NOTHING;
        }

        @Override
        public Content describe(String name, String revision, FrameEvent frame) {
            return new Typed(revision.isEmpty() ? "NARROW" : revision, List.of(), "");
        }

        @Override
        public Vocabulary vocabulary() {
            return Vocabulary.ofTypes("NARROW", "WIDE");
        }

        @Override
        public List<Rule> rules() {
            return List.of();
        }
    }

    @Test
    void eachFrameIsCutAndMatchedInItsPhase() throws Exception {
        Growing protocol = new Growing();
        TestProxy.Link link = new TestProxy(
                        protocol, new GenericRewriterFactory(protocol, true), "type == WIDE => duplicate")
                .connect();

        link.client().sends(Bytes.utf8("a"));
        link.server().sends(Bytes.utf8("b+cd"));
        link.client().sendsByteByByte(Bytes.utf8("ef"));
        assertThat(link.client().gets().text()).isEqualTo("b+cdcd");
        assertThat(link.server().gets().text()).isEqualTo("aefef");

        link.server().sends(Bytes.utf8("!!xyz"));
        link.client().sends(Bytes.utf8("uvw"));
        assertThat(link.client().gets().text()).isEqualTo("!!!!xyz");
        assertThat(link.server().gets().text()).isEqualTo("uvw");
    }
}

package dgmtap.recognition;

import static dgmtap.recognition.Traffic.SERVER;
import static dgmtap.stream.Side.ACCEPTOR;
import static dgmtap.stream.Side.INITIATOR;
import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.bytes.Bytes;
import dgmtap.field.Field;
import dgmtap.finding.CommonRules;
import dgmtap.finding.Finding;
import dgmtap.finding.Rule;
import dgmtap.framing.PhasedFraming;
import dgmtap.protocol.Content;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Framing;
import dgmtap.protocol.HashCounts;
import dgmtap.protocol.Inspector;
import dgmtap.protocol.Judgement;
import dgmtap.protocol.Message;
import dgmtap.protocol.Port;
import dgmtap.protocol.Protocol;
import dgmtap.protocol.Vocabulary;
import dgmtap.script.AnalysisResults;
import dgmtap.stream.Side;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PhasesTest {
    private final Lines lines = new Lines();
    private final Traffic traffic = new Traffic().open();

    /**
     * Frames are lines at first. After the server's "binary", the client's frames have 3 bytes and the server's 2, and
     * begin with "#". After its "secret", nothing can be read.
     */
    private static final class Lines implements Protocol, PhasedFraming {
        private long readByteCount;

        private record Text(@Override String type) implements Content {
            @Override
            public List<Field> fields() {
                return List.of();
            }

            @Override
            public String summary() {
                return "";
            }
        }

        @Override
        public Sizer newSizer(String phase, Side sender) {
            if (phase.equals("binary")) {
                return pending -> pending.u8(0) == '#' ? sender.pick(3, 2) : CORRUPT;
            }
            int[] position = {0};
            return pending -> {
                while (position[0] < pending.size()) {
                    readByteCount++;
                    if (pending.u8(position[0]++) == '\n') {
                        return position[0];
                    }
                }
                return INCOMPLETE;
            };
        }

        @Override
        public String phaseAfter(String phase, Side sender, Bytes frame) {
            return switch (sender == ACCEPTOR ? frame.text() : "") {
                case "binary\n" -> "binary";
                case "secret\n" -> OPAQUE;
                default -> phase;
            };
        }

        @Override
        public List<String> latePhases() {
            return List.of("binary");
        }

        @Override
        public boolean isExact(String phase, Side sender, Bytes frame) {
            return true;
        }

        @Override
        public Match opens(Bytes fromInitiator, Bytes fromAcceptor) {
            return Match.NO;
        }

        @Override
        public List<String> names() {
            return List.of("lines");
        }

        @Override
        public List<Port> ports() {
            return List.of(Port.tcp(SERVER.port()));
        }

        @Override
        public Framing framing() {
            return this;
        }

        @Override
        public Inspector newInspector() {
            return event -> Judgement.settled(report -> {
                if (event.kind() == FrameEvent.Kind.FRAME) {
                    Content content = describe("lines", event.phase(), event);
                    report.message(new Message(
                            event,
                            "lines",
                            event.phase(),
                            content.type(),
                            "",
                            "",
                            content,
                            null,
                            HashCounts.NONE,
                            List.of(),
                            List.of()));
                } else if (!event.bytes().isEmpty()) {
                    report.finding(Finding.of(
                            CommonRules.MALFORMED,
                            event.place(),
                            null,
                            event.phase() + event.bytes().text()));
                }
            });
        }

        @Override
        public Content describe(String name, String revision, FrameEvent frame) {
            return new Text(revision + ":" + frame.bytes().first(9).text().strip());
        }

        @Override
        public Vocabulary vocabulary() {
            return Vocabulary.ofTypes();
        }

        @Override
        public List<Rule> rules() {
            return List.of();
        }
    }

    private List<String> types() {
        return traffic.run(lines).messages().stream().map(Message::type).toList();
    }

    @Test
    void oneSidesMessageSwitchesBothDirections() {
        traffic.send(INITIATOR, Bytes.utf8("hi\n#ab")).send(ACCEPTOR, Bytes.utf8("binary\n#c"));

        assertThat(types()).containsExactly(":hi", ":binary", "binary:#c", "binary:#ab");
    }

    @Test
    void nothingIsReportedInAnOpaquePhase() {
        traffic.send(ACCEPTOR, Bytes.utf8("secret\nx\ny")).sendUnseen(INITIATOR, Bytes.utf8("z"));
        traffic.send(INITIATOR, Bytes.utf8("a\nb"));

        assertThat(types()).containsExactly(":secret");
        assertThat(traffic.run(lines).findings()).isEmpty();
    }

    @Test
    void aLateCaptureIsReadInALatePhase() {
        traffic.startCapture().send(INITIATOR, Bytes.utf8("b"), Bytes.utf8("#ab"));

        assertThat(types()).containsExactly("binary:#ab");
    }

    @Test
    void aGapMayHideASwitch() {
        traffic.send(ACCEPTOR, Bytes.utf8("hi\n")).sendUnseen(ACCEPTOR, Bytes.utf8("binary\n"));
        traffic.send(ACCEPTOR, Bytes.utf8("#c"));

        assertThat(types()).containsExactly(":hi", "binary:#c");
    }

    @Test
    void decodingGoesOnAfterBytesThatStartNoFrame() {
        traffic.send(ACCEPTOR, Bytes.utf8("binary\n"), Bytes.utf8("oops"), Bytes.utf8("#c"));

        assertThat(types()).containsExactly(":binary", "binary:#c");
        assertThat(traffic.run(lines).findingTexts()).containsExactly("malformed: binaryoops");
    }

    @Test
    void bytesThatComeSinglyAreReadOnce() {
        traffic.sendInParts(INITIATOR, Bytes.utf8("x".repeat(2999) + "\n"), 1);

        assertThat(AnalysisResults.of(List.of(lines), Map.of(), traffic::feed).messages())
                .hasSize(1);
        assertThat(lines.readByteCount).isEqualTo(3000);
    }
}

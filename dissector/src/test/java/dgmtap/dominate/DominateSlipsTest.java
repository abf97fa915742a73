package dgmtap.dominate;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.bytes.Bytes;
import dgmtap.protocol.Message;
import dgmtap.script.AnalysisResults;
import dgmtap.simple.FaultCase;
import dgmtap.simple.TrafficScript;
import dgmtap.stream.Side;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Typical programming mistakes are named, and the traffic after them is still read. */
class DominateSlipsTest {
    static Stream<FaultCase<DominateScript>> slips() {
        return Stream.of(
                new FaultCase<>(
                        "malformed: LOGIN .* send 2 as the type byte 0",
                        (t, bad) -> t.greeted().client(Opcode.LOGIN.with("al", "pw", bad ? "2" : 2))),
                new FaultCase<>(
                        "malformed: LOGIN .* 2 parameters of 3",
                        (t, bad) -> t.greeted()
                                .client((bad ? Opcode.LOGIN.with("al", "pw") : Opcode.LOGIN.with("al", "pw", 2))
                                        .concat(Opcode.PING.with()))),
                new FaultCase<>(
                        "malformed: LOGIN .* username is in UTF-16",
                        (t, bad) -> t.greeted().client(Opcode.LOGIN.with(bad ? "a\0l\0\0" : "al\0\0", "pw", 2))),
                new FaultCase<>(
                        "out-of-range: LOGIN .* 2 if read little-endian",
                        (t, bad) -> t.greeted()
                                .client(Opcode.LOGIN.with("al", "pw", bad ? 2 << 24 : 2))
                                .server(Opcode.SUCCESS.with("al"))),
                new FaultCase<>(
                        "malformed: PART from al .* leaves out the opcode",
                        (t, bad) -> t.watching(7)
                                .client(
                                        bad
                                                ? Bytes.fromHex("000000000000000011")
                                                : Bytes.fromHex("00000000").concat(Opcode.PART.with()))),
                new FaultCase<>(
                        "malformed: START from server .* little-endian",
                        (t, bad) -> (bad
                                        ? t.traffic.connect().server(Bytes.fromHex("010000000000000000"))
                                        : t.loggedIn())
                                .close(Side.INITIATOR)));
    }

    @ParameterizedTest
    @MethodSource({"slips"})
    void aFaultGivesOneFindingAndItsNearMissNone(FaultCase<DominateScript> fault) {
        fault.verify(DominateScript::new);
    }

    /** Each row has a LOGIN as "al" with the password "x", and a SLOT with the slot 5. */
    @ParameterizedTest
    @CsvSource({
        "04000000 0001000000 0103000000616c00 01020000007800 0002000000, 02000000 0039000000"
                + " 0005000000, its numbers are little",
        "04000000 0000000001 0100000003616c00 01000000027800 0000000002, 02000000 0000000039"
                + " 0000000005, count is little",
        "00000004 0001000000 0103000000616c00 01020000007800 0002000000, 00000002 0039000000"
                + " 0005000000, elements are little",
        "00000004 0000000001 0103000000616c00 01020000007800 0000000002, 00000002 0000000039"
                + " 0000000005, lengths are little",
        "00000003 0000000001 0100000003616c00 01000000027800 0000000002, 00000001 0000000039"
                + " 0000000005, leaves out the opcode",
        "00000019 0000000001 0100000003616c00 01000000027800 0000000002, 0000000a 0000000039 0000000005, size in bytes",
        "00000004 0000000001 0100000002616c00 01000000017800 0000000002, 00000002 0000000039"
                + " 0000000005, 00000002 should be 00000003",
        "00000004 0000000001 010002616c 01000178 0000000002, 00000002 0000000039 0000000005, writeUTF",
        "00000004 0000000001 0100000002616c 010000000178 0000000002, 00000002 0000000039"
                + " 0000000005, not end with a zero"
    })
    void theSlipIsNamedAndTheNextMistakeIsFound(String login, String slot, String cause) {
        DominateScript t = new DominateScript(new TrafficScript());
        t.greeted()
                .client(Bytes.fromHex(login.replace(" ", "")))
                .server(Opcode.SUCCESS.with("al"))
                .client(Bytes.fromHex(slot.replace(" ", "")))
                .pause(20)
                .close(Side.INITIATOR);

        AnalysisResults outcome = t.traffic.run();

        assertThat(outcome.messages()).extracting(Message::type).containsExactly("START", "LOGIN", "SUCCESS", "SLOT");
        assertThat(outcome.findingTexts())
                .first()
                .asString()
                .startsWith("malformed: LOGIN")
                .contains(cause);
        assertThat(outcome.findingTexts()).last().asString().startsWith("out-of-range: SLOT from al has the slot 5");
        assertThat(outcome.findings()).noneMatch(finding -> "server".equals(finding.culprit()));
    }

    @Test
    void aWrongLoginOnTheUsualPortIsAnErrorEvenWithoutAGreeting() {
        TrafficScript traffic = new TrafficScript();
        traffic.server = TrafficScript.SERVER.withPort(8822);
        traffic.connect()
                .client(Bytes.fromHex("000000040000000100000003616c00"))
                .close(Side.INITIATOR);

        assertThat(traffic.run().codes()).contains("malformed");
    }

    @Test
    void aMessageThatIsHeldUpAtAnyByteIsNoSlip() {
        DominateScript t = new DominateScript(new TrafficScript());
        Bytes messages = Opcode.GLOBCHAT
                .with("")
                .concat(Bytes.fromHex("00000000"))
                .concat(Opcode.WHISPER.with("bob", "hi"))
                .concat(Opcode.PART.with());
        for (int split = 1; split < messages.size(); split++) {
            t.loggedIn()
                    .client(messages.first(split))
                    .pause(2)
                    .client(messages.from(split))
                    .close(Side.INITIATOR);
        }

        assertThat(t.traffic.run().findingTexts()).isEmpty();
    }
}

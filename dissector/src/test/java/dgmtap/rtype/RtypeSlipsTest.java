package dgmtap.rtype;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.bytes.Bytes;
import dgmtap.script.AnalysisResults;
import dgmtap.simple.FaultCase;
import dgmtap.simple.TrafficScript;
import dgmtap.stream.Side;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Typical programming mistakes are named, and the traffic after them is still read. */
class RtypeSlipsTest {
    static Stream<FaultCase<RtypeScript>> slips() {
        return Stream.of(
                new FaultCase<>(
                        "malformed: MOVE from al .* time stamp before",
                        (t, bad) -> t.started()
                                .udp(
                                        Side.INITIATOR,
                                        RtypeScript.PORT,
                                        Bytes.fromHex(bad ? "05900000000100" : "0990000000000000000100"))),
                new FaultCase<>(
                        "malformed: MOVE from al .* count the time stamp",
                        (t, bad) -> t.started()
                                .udp(
                                        Side.INITIATOR,
                                        RtypeScript.PORT,
                                        Bytes.fromHex((bad ? "05" : "09") + "90000000000000000100"))),
                new FaultCase<>(
                        "malformed: MOVE from al .* padded struct",
                        (t, bad) -> t.started()
                                .udp(
                                        Side.INITIATOR,
                                        RtypeScript.PORT,
                                        Bytes.fromHex(
                                                bad ? "0c90000000000000000100000000" : "0990000000000000000100"))),
                new FaultCase<>(
                        "malformed: SCORING from server .* no time stamp",
                        (t, bad) -> t.started()
                                .udp(
                                        Side.ACCEPTOR,
                                        RtypeScript.PORT,
                                        Bytes.fromHex(bad ? "0c93000000090000000100000005" : "08930000000100000005"))),
                new FaultCase<>(
                        "malformed: AUTH_ACK from server .* 08 becomes 20",
                        (t, bad) -> t.traffic
                                .connect()
                                .client(t.packet("AUTH", "al"))
                                .server(Bytes.fromHex(bad ? "0008" : "0020"))),
                new FaultCase<>(
                        "malformed: AUTH_ACK from server .* 0220 becomes 0020",
                        (t, bad) -> t.traffic
                                .connect()
                                .client(t.packet("AUTH", "al"))
                                .server(Bytes.fromHex(bad ? "0220" : "0020"))),
                new FaultCase<>(
                        "malformed: DISCONNECT from al .* meant as a JOIN",
                        (t, bad) -> t.loggedIn("al").client(Bytes.fromHex(bad ? "0301726564" : "0201616c"))),
                new FaultCase<>(
                        "malformed: JOIN from al .* leave the header out",
                        (t, bad) -> t.loggedIn("al")
                                .client(Bytes.fromHex(bad ? "0540726564" : "0340726564"))
                                .close(Side.INITIATOR)),
                new FaultCase<>(
                        "malformed: UNKNOWN from al .* zero byte stands outside",
                        (t, bad) ->
                                t.loggedIn("al").client(Bytes.fromHex(bad ? "0340726564000044" : "0440726564000044"))));
    }

    @ParameterizedTest
    @MethodSource({"slips"})
    void aFaultGivesOneFindingAndItsNearMissNone(FaultCase<RtypeScript> fault) {
        fault.verify(RtypeScript::new);
    }

    @ParameterizedTest
    @CsvSource({
        "0700416c696365, 0540726564, 0244, includes the 2-byte header",
        "0600416c696365, 0440726564, 0144, one too large",
        "0005416c696365, 4003726564, 4400, are swapped",
        "000500416c696365, 000340726564, 000044, takes 2 bytes"
    })
    void aWrongHeaderIsFollowedAndOnlyItsSenderIsBlamed(String auth, String join, String ready, String cause) {
        RtypeScript t = new RtypeScript(new TrafficScript());
        t.traffic
                .connect()
                .client(Bytes.fromHex(auth))
                .server(t.packet("AUTH_ACK"))
                .client(Bytes.fromHex(join))
                .server(t.packet("JOIN_ACK"))
                .client(Bytes.fromHex(ready))
                .pause(20)
                .close(Side.INITIATOR);

        AnalysisResults outcome = t.traffic.run();

        assertThat(outcome.summary().types()).containsOnlyKeys("AUTH", "AUTH_ACK", "JOIN", "JOIN_ACK", "READY");
        assertThat(outcome.findingTexts())
                .hasSize(3)
                .allMatch(text -> text.matches("malformed: \\w+ from (?!server).*" + cause + ".*"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"0700416c696365", "0005416c696365", "0a00416c696365"})
    void aWrongLoginOnTheUsualPortIsAnErrorEvenWithoutAReply(String auth) {
        TrafficScript traffic = new TrafficScript();
        traffic.server = TrafficScript.SERVER.withPort(4259);
        traffic.connect().client(Bytes.fromHex(auth)).pause(5).close(Side.INITIATOR);

        assertThat(traffic.run().codes()).contains("malformed");
    }

    @Test
    void aPacketThatIsHeldUpAtAnyByteIsNoSlip() {
        RtypeScript t = new RtypeScript(new TrafficScript());
        Bytes requests = t.packet("JOIN", "red")
                .concat(t.packet("ALIVE", ""))
                .concat(t.packet("READY"))
                .concat(t.packet("PLAYERS", "red"));
        for (int split = 1; split < requests.size(); split++) {
            t.loggedIn("p" + split)
                    .client(requests.first(split))
                    .pause(2)
                    .client(requests.from(split))
                    .close(Side.INITIATOR);
        }

        assertThat(t.traffic.run().findingTexts()).isEmpty();
    }
}

package dgmtap.recognition;

import static dgmtap.recognition.Notes.put;
import static dgmtap.recognition.Notes.stored;
import static dgmtap.recognition.Traffic.CLIENT;
import static dgmtap.recognition.Traffic.SERVER;
import static dgmtap.recognition.Traffic.frames;
import static dgmtap.recognition.Traffic.replies;
import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.analysis.Analysis;
import dgmtap.analysis.AnalysisListener;
import dgmtap.bytes.Bytes;
import dgmtap.capture.Packet;
import dgmtap.field.Cursor;
import dgmtap.finding.Finding;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Insight;
import dgmtap.protocol.Message;
import dgmtap.protocol.Port;
import dgmtap.protocol.Protocol;
import dgmtap.protocol.Vocabulary;
import dgmtap.script.AnalysisResults;
import dgmtap.simple.DatagramProtocol;
import dgmtap.simple.Origin;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UdpFlowsTest {
    private final Notes notes = new Notes(Port.udp(7450));
    private final Traffic traffic = new Traffic();

    @Test
    void repliesArePairedByKeyAndShowTheirTime() {
        traffic.datagram(CLIENT, SERVER, put(1)).datagram(CLIENT, SERVER, put(2));
        traffic.datagram(SERVER, CLIENT, stored(2))
                .datagram(SERVER, CLIENT, stored(1))
                .waitFor(10);

        AnalysisResults results = traffic.run(notes);

        assertThat(results.findings()).isEmpty();
        assertThat(replies(results)).containsExactly("3>2", "4>1");
        assertThat(results.messages()
                        .get(3)
                        .insights(Insight.Reply.class)
                        .get(0)
                        .display())
                .isEqualTo("answers packet 1 after 3 ms");
    }

    @Test
    void aDatagramIsOneMessage() {
        AnalysisResults results =
                traffic.datagram(CLIENT, SERVER, put(1).concat(put(2))).run(notes);

        assertThat(results.messages()).hasSize(1);
        assertThat(results.codes()).containsExactly("trailing-bytes");
    }

    @Test
    void aRetransmittedRequestMissesOneReplyOnceItsTimeIsUp() {
        traffic.datagram(CLIENT, SERVER, put(1))
                .datagram(CLIENT, SERVER, put(1))
                .waitFor(1);
        assertThat(traffic.run(notes).findings()).isEmpty();

        assertThat(traffic.waitFor(1).run(notes).findingTexts())
                .containsExactly("no-reply: server did not answer PUT within 1.5 s");
    }

    @Test
    void aKeyThatIsUsedAgainBelongsToTheNewRequest() {
        traffic.datagram(CLIENT, SERVER, put(1)).waitFor(5);
        traffic.datagram(CLIENT, SERVER, put(1)).datagram(SERVER, CLIENT, stored(1));

        assertThat(replies(traffic.run(notes))).containsExactly("3>2");
    }

    @Test
    void aReplyThatTheCaptureCutShortIsNotMissing() {
        traffic.datagram(CLIENT, SERVER, put(1)).datagram(SERVER, CLIENT, stored(1));
        Packet reply = traffic.packets.get(1);
        traffic.packets.set(
                1,
                new Packet(
                        reply.moment(),
                        reply.linkType(),
                        reply.data().first(reply.data().size() - 1),
                        1));

        assertThat(traffic.waitFor(10).run(notes).codes()).containsExactlyInAnyOrder("capture-gap", "packets-skipped");
    }

    @Test
    void thePortTellsTheServerWhenAReplyComesFirst() {
        assertThat(traffic.datagram(SERVER, CLIENT, stored(1)).run(notes).messages())
                .extracting(Message::sender)
                .containsExactly("server");
    }

    @Test
    void onTheSamePortEachHostMayBeTheClient() {
        Endpoint peer = CLIENT.withPort(7450);
        traffic.datagram(SERVER, peer, stored(9)).datagram(peer, SERVER, put(1)).datagram(SERVER, peer, put(1));
        traffic.datagram(SERVER, peer, stored(1))
                .datagram(peer, SERVER, stored(1))
                .waitFor(10);

        AnalysisResults results = traffic.run(notes);

        assertThat(results.findings()).isEmpty();
        assertThat(replies(results)).containsExactly("4>2", "5>3");
    }

    @ParameterizedTest
    @CsvSource({"255.255.255.255", "10.0.0.255", "224.0.0.251"})
    void aBroadcastMayGetAnyNumberOfReplies(String address) {
        Endpoint group = Endpoint.parse(address + ":7450");
        traffic.datagram(CLIENT, group, put(1)).datagram(CLIENT, group, put(2));
        traffic.datagram(SERVER, CLIENT, stored(1)).datagram(Endpoint.parse("10.0.0.3:7450"), CLIENT, stored(1));

        AnalysisResults results = traffic.waitFor(10).run(notes);

        assertThat(results.findings()).isEmpty();
        assertThat(replies(results)).containsExactly("3>1", "4>1");
    }

    @Test
    void anIdleFlowEnds() {
        traffic.datagram(SERVER, CLIENT, stored(1)).waitFor(299).datagram(SERVER, CLIENT, stored(1));
        traffic.waitFor(301).datagram(SERVER, CLIENT, stored(1));

        assertThat(traffic.run(notes).messages())
                .extracting(message -> message.frame().connection().number())
                .containsExactly(-1L, -1L, -2L);
    }

    @Test
    void aFloodOfFlowsEndsTheOldestAndAccusesNobody() {
        int[] open = new int[2];
        Analysis analysis = new Analysis(List.of(notes), new AnalysisListener() {
            @Override
            public void message(Message message) {
                open[1] = Math.max(open[1], ++open[0]);
            }

            @Override
            public void event(String protocol, FrameEvent event) {
                open[0]--;
            }
        });
        for (int port = 10_000; port < 20_000; port++) {
            analysis.streams().datagram(CLIENT.withPort(port), SERVER, put(1), new Moment(port, port));
        }

        assertThat(analysis.finish(analysis.traffic(0)).findings()).isEmpty();
        assertThat(open).containsExactly(0, 8192);
    }

    @Test
    void aProtocolIsRecognisedByContentAndItsBugIsOneFinding() {
        Protocol beacon = new DatagramProtocol("beacon", Vocabulary.ofTypes("BEACON")) {
            @Override
            protected boolean recognisesDatagram(Bytes datagram) {
                return datagram.u16(0) == 0xBEAC;
            }

            @Override
            protected void decode(Cursor in, Origin origin) {
                in.identify("BEACON");
                in.u16("magic");
            }
        };
        traffic.waitFor(1).waitFor(1).datagram(CLIENT, SERVER, Bytes.fromHex("0000"));

        AnalysisResults results =
                traffic.datagram(CLIENT, SERVER, Bytes.fromHex("beac")).run(beacon);

        assertThat(frames(results)).containsExactly(Bytes.fromHex("beac"));
        assertThat(results.findings()).extracting(Finding::code).containsExactly("plugin-failed");
    }
}

package dgmtap.dgmt.slip;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.LoadGame;
import dgmtap.field.Field;
import dgmtap.finding.Finding;
import dgmtap.protocol.Message;
import dgmtap.script.AnalysisResults;
import dgmtap.script.ScriptedDirection;
import dgmtap.script.ScriptedSession;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What is not a slip is not taken for one. */
class NoSlipTest {
    @ParameterizedTest
    @EnumSource(names = {"V1_2_0_4", "V1_1_0_1"})
    void aSenderMayPauseAfterEveryByte(Revision revision) {
        List<Session.Write> slow = new ArrayList<>();
        Session whole = new Session(revision);
        for (Session.Write write : whole.inPiecesOf(1).writes()) {
            Moment moment = new Moment(slow.size() * 300_000_000L, slow.size() + 1);
            slow.add(new Session.Write(write.connection(), write.side(), write.bytes(), moment));
        }
        AnalysisResults outcome = new Session(slow, false).run();

        assertThat(Session.types(outcome)).isEqualTo(Session.types(whole.run()));
        assertThat(outcome.codes()).doesNotContain("malformed", "trailing-bytes", "unknown-type");
    }

    @ParameterizedTest
    @EnumSource(names = {"V1_2_0_4", "V1_1_0_1"})
    void aCaptureMayEndInAnyFrame(Revision revision) {
        List<Session.Write> writes = new Session(revision).writes();
        for (int i = 0; i < writes.size(); i++) {
            Session.Write last = writes.get(i);
            int size = last.bytes().size();
            for (int cut : new int[] {5, 6, 7, 9, 15, size - 6, size - 1}) {
                List<Session.Write> kept = new ArrayList<>(writes.subList(0, i));
                Bytes start = last.bytes().first(Math.max(1, Math.min(cut, size - 1)));
                kept.add(new Session.Write(last.connection(), last.side(), start, last.moment()));

                assertThat(new Session(kept, false).run().findings())
                        .as("%d bytes of %s", cut, last.bytes())
                        .allMatch(finding -> finding.culprit() == null);
            }
        }
    }

    @Test
    void aTurnOrderThatIsCutOffIsNoWrongSize() {
        ScriptedSession session = new ScriptedSession(Revision.LATEST);
        session.formLobby(session.alice());
        ScriptedDirection wire = session.alice().wire.back();
        Bytes frame = wire.frame(new LoadGame(ScriptedSession.PIECES, List.of(0, 1, 2, 3, 4)));
        wire.send(frame.first(frame.size() - 6));

        assertThat(session.run().codes()).containsExactly("frame-cut-off");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "474554202f20485454502f312e310d0a486f73743a2044474d540d0a0d0a",
                "16030100a5010000a10303000102030405060708090a0b0c0d0e0f",
                "5353482d322e302d4f70656e5353485f392e320d0a",
                "0000000804d2162f",
                "000000000000000000000000000000000000000000000000"
            })
    void otherTrafficOnTheUsualPortIsIgnored(String hex) {
        ScriptedSession session = new ScriptedSession(Revision.LATEST);
        ScriptedDirection wire = session.alice().connect().wire;
        wire.send(Bytes.fromHex(hex));
        wire.back().send(Bytes.utf8("HTTP/1.1 400 Bad Request\r\n\r\n"));
        wire.hangUp();

        assertThat(session.run().messages()).isEmpty();
        assertThat(session.run().codes()).containsExactly("nothing-checked");
    }

    @Test
    void anUnknownMagicCountsOnlyWhereTheProtocolIsExpected() {
        for (String server : List.of("192.0.2.1:1379", "192.0.2.1:8080")) {
            ScriptedSession session = new ScriptedSession(Revision.LATEST);
            session.connect(session.alice().endpoint, Endpoint.parse(server), Channel.SERVER)
                    .send(Bytes.utf8("TETR").concat(Bytes.fromHex("000b0001020004")));

            assertThat(session.run().codes())
                    .containsExactly(server.endsWith(":1379") ? "malformed" : "nothing-checked");
        }
    }

    /** Whatever happens to one sender's bytes, the analysis ends, and every range lies within its frame. */
    @ParameterizedTest
    @EnumSource
    void damagedBytesAreSurvived(Session.Sender sender) {
        Random random = new Random(sender.ordinal());
        Session whole = new Session(Revision.LATEST);
        for (int i = 0; i < (Boolean.getBoolean("dgmtap.exhaustive") ? 100 : 8); i++) {
            Session session = whole.rewrite(sender, frame -> random.nextInt(3) == 0 ? damage(frame, random) : frame);
            AnalysisResults outcome = session.run();

            assertThat(session.throughTrace().findingTexts()).isEqualTo(outcome.findingTexts());
            for (Message message : outcome.messages()) {
                int size = message.frame().bytes().size();
                assertThat(Site.flatten(message.content().fields()))
                        .extracting(Field::range)
                        .allMatch(range -> range.end() <= size);
                assertThat(message.findings())
                        .extracting(Finding::range)
                        .allMatch(range -> range == null || range.end() <= size);
            }
        }
    }

    private static Bytes damage(Bytes frame, Random random) {
        int at = random.nextInt(Math.min(frame.size(), 30));
        byte[] inserted = new byte[random.nextInt(3)];
        if (random.nextBoolean()) {
            random.nextBytes(inserted);
        }
        Bytes damaged = frame.first(at)
                .concat(Bytes.wrap(inserted))
                .concat(frame.from(Math.min(frame.size(), at + random.nextInt(3))));
        Channel channel = Channel.of(frame);
        return random.nextBoolean() && damaged.size() >= channel.headerByteCount()
                ? channel.frame(damaged.from(channel.headerByteCount()))
                : damaged;
    }
}

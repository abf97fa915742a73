package dgmtap.dgmt.check;

import static dgmtap.protocol.SignatureVerdict.INVALID;
import static dgmtap.protocol.SignatureVerdict.UNVERIFIABLE;
import static dgmtap.protocol.SignatureVerdict.VALID;
import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.board.Piece;
import dgmtap.dgmt.wire.ClientMessage.GetLobbyList;
import dgmtap.dgmt.wire.ClientMessage.HelloFromClient;
import dgmtap.dgmt.wire.PeerMessage.Round;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.NewPieces;
import dgmtap.field.Field;
import dgmtap.packet.TcpSegment;
import dgmtap.protocol.HashCounts;
import dgmtap.protocol.Message;
import dgmtap.script.AnalysisResults;
import dgmtap.script.ScriptedDirection;
import dgmtap.script.ScriptedPlayer;
import dgmtap.script.ScriptedSession;
import dgmtap.stream.Endpoint;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What is still verified, and what is not, when lawful DGMT traffic is captured in part or in an odd order. */
class PartialEvidenceTest {
    @ParameterizedTest
    @EnumSource
    void aCleanGameHasNoFindings(Revision revision) {
        AnalysisResults outcome = ScriptedSession.wholeGame(revision).run();

        assertThat(outcome.findingTexts()).isEmpty();
        assertThat(outcome.signaturesByVerdict()).containsExactly(revision.isLegacy() ? 50L : 56L, 0L, 0L);
        assertThat(outcome.summary().hashes()).isEqualTo(new HashCounts(126, 0, 0, 18));
        assertThat(outcome.messages()).extracting(Message::revision).containsOnly(revision.toString());
        assertThat(outcome.player(0).board()).containsExactly("########..", "########..");
        assertThat(outcome.player(1).moves()).isEqualTo(4);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 30, 120})
    void losingAnyStretchOfTwoGamesBlamesNobody(int length) {
        ScriptedSession session = new ScriptedSession(Revision.LATEST);
        session.formLobby(session.alice(), session.bob(), session.carol());
        session.link();
        for (int game = 0; game < 2; game++) {
            session.load(List.of(Piece.O));
            session.begin();
            session.members.forEach(member -> member.receiveFromServer(new NewPieces(1, ScriptedSession.PIECES)));
            for (int piece = 0; piece < 4; piece++) {
                session.round(session.bob().turn(ScriptedPlayer.move(piece, 4 * game, 2 * piece)));
            }
            session.waitMillis(4000);
        }
        session.members.forEach(member -> member.wire.hangUp());
        session.options = new DgmtOptions(false, null, session.options.penaltyRules(), null);
        for (int at = 0; at < session.segments.size(); at += 2) {
            long start = at;
            assertNobodyBlamed(keep(
                    session,
                    segment -> segment.moment().packet() <= start
                            || segment.moment().packet() > start + length));
        }
    }

    @Test
    void aCaptureOnOneHostVerifiesWhatThatHostSees() {
        ScriptedSession session = ScriptedSession.wholeGame(Revision.LATEST);
        for (ScriptedPlayer host : session.members) {
            AnalysisResults outcome = keep(
                    session,
                    segment -> Stream.of(segment.source(), segment.destination())
                            .anyMatch(end -> end.address().equals(host.endpoint.address())));

            assertThat(outcome.findingTexts()).isEmpty();
            assertThat(outcome.signatures(UNVERIFIABLE) + outcome.signatures(INVALID))
                    .isZero();
            assertThat(outcome.summary().hashes()).isEqualTo(new HashCounts(84, 0, 0, 12));
        }
    }

    @Test
    void withoutTheServersConnectionsSignaturesAreUnverifiableButHashesMatch() {
        AnalysisResults outcome = keep(
                ScriptedSession.wholeGame(Revision.LATEST),
                s -> !s.source().equals(ScriptedSession.SERVER)
                        && !s.destination().equals(ScriptedSession.SERVER));

        assertThat(outcome.findingTexts()).isEmpty();
        assertThat(outcome.signaturesByVerdict()).containsExactly(0L, 0L, 56L);
        assertThat(outcome.summary().hashes().matched()).isEqualTo(126);
    }

    @Test
    void aKeyThatIsAnnouncedAfterItsFirstUseStillCounts() {
        ScriptedSession session = new ScriptedSession(Revision.LATEST);
        session.formLobby(session.alice());
        session.bob().peerId = 1;
        session.bob().shakeHands(session.alice());
        session.waitMillis(900);
        session.bob().announce();

        assertThat(session.run().signaturesByVerdict()).containsExactly(2L, 0L, 0L);
    }

    @Test
    void aHashMayComeBeforeTheRoundThatItCovers() {
        ScriptedSession session = new ScriptedSession(Revision.LATEST);
        session.play(session.alice(), session.bob(), session.carol());
        session.round();
        Round late = session.carol().turn().round();
        session.carol().played(late);
        session.bob().broadcast(session.bob().turn().round());
        session.waitMillis(800);
        session.carol().to(session.alice()).send(late);

        assertThat(session.run().summary().hashes()).isEqualTo(new HashCounts(9, 0, 0, 18));
    }

    @Test
    void aPeerIdThatChangesHandsChangesKey() {
        ScriptedSession session = new ScriptedSession(Revision.LATEST);
        session.formLobby(session.alice(), session.bob());
        session.link();
        session.bob().leave();
        session.carol().logIn().join("").shakeHands(session.alice());
        session.carol().to(session.alice()).send(session.carol().chat("I am peer 1 now"));

        AnalysisResults outcome = session.run();

        assertThat(outcome.findingTexts()).isEmpty();
        assertThat(outcome.signatures(VALID)).isEqualTo(5);
        assertThat(outcome.messages().get(outcome.messages().size() - 1).sender())
                .isEqualTo("Carol");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void twoServersMayUseTheSameIds(boolean secondIsCaptured) {
        ScriptedSession session = new ScriptedSession(Revision.LATEST);
        session.play(session.alice(), session.bob());
        session.idle(2);
        session.server = Endpoint.parse("192.0.2.2:1379");
        session.sessionId++;
        session.play(session.player("Dave"), session.player("Erin"));
        session.idle(2);

        AnalysisResults outcome = keep(
                session,
                s -> secondIsCaptured
                        || !(s.source().equals(session.server)
                                || s.destination().equals(session.server)));

        assertThat(outcome.findingTexts()).isEmpty();
        assertThat(outcome.signaturesByVerdict())
                .containsExactly(secondIsCaptured ? 12L : 6L, 0L, secondIsCaptured ? 0L : 6L);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aLobbyMayPlayASecondGame(boolean serverIsCaptured) {
        ScriptedSession session = new ScriptedSession(Revision.LATEST);
        session.play(session.alice(), session.bob(), session.carol());
        session.round(session.bob().turn(ScriptedPlayer.move(0, 0, 0)));
        session.idle(3);
        session.load(List.of(Piece.I));
        session.begin();
        session.round(session.bob().turn(ScriptedPlayer.move(0, 5, 0)));
        session.idle(3);

        AnalysisResults outcome = keep(
                session,
                s -> serverIsCaptured
                        || !(s.source().equals(ScriptedSession.SERVER)
                                || s.destination().equals(ScriptedSession.SERVER)));

        assertThat(outcome.findingTexts()).isEmpty();
        assertThat(outcome.summary().games()).hasSize(2);
        assertThat(outcome.summary().games().get(1).players().get(1).board())
                .isEqualTo(serverIsCaptured ? List.of(".....####.") : List.of());
    }

    @Test
    void theInsideOfARelayWhoseHeaderIsLostIsNotTheRelaysOwn() {
        ScriptedSession session = new ScriptedSession(Revision.LATEST);
        session.play(session.alice(), session.bob(), session.carol());
        ScriptedDirection link = session.bob().to(session.alice());
        Bytes frame = link.frame(session.carol().relayed(session.carol().chat("hi")));
        link.lose(frame.first(13));
        link.send(frame.from(13));

        AnalysisResults outcome = session.run();

        assertThat(outcome.codes()).containsExactly("capture-gap");
        assertThat(outcome.signatures(UNVERIFIABLE)).isOne();
    }

    @Test
    void anUnknownRevisionIsDecodedAsFarAsItGoesAndNotJudged() {
        ScriptedSession session = new ScriptedSession(Revision.LATEST);
        session.alice()
                .connect()
                .exchange(
                        new HelloFromClient(Bytes.fromHex("00000001")),
                        session.alice().welcome());
        session.alice().sendToServer(new GetLobbyList()).wire.sendPayload(Bytes.fromHex("0500000001"));

        AnalysisResults outcome = session.run();

        assertThat(outcome.codes()).containsExactly("unknown-revision", "layout-guessed");
        assertThat(outcome.messages()).extracting(Message::revision).containsOnly("0.0.0.1");
        assertThat(outcome.messages().get(2).findings()).isEmpty();
        assertThat(Field.find(outcome.messages().get(3).content().fields(), "lobby_id"))
                .isPresent();
    }

    @Test
    void withoutVerificationEverySignatureIsUnverifiable() {
        ScriptedSession session = ScriptedSession.wholeGame(Revision.LATEST);
        session.options = new DgmtOptions(false, null, session.options.penaltyRules(), null);

        AnalysisResults outcome = session.run();

        assertThat(outcome.findingTexts()).isEmpty();
        assertThat(outcome.signaturesByVerdict()).containsExactly(0L, 0L, 56L);
        assertThat(outcome.player(0).moves()).isEqualTo(4);
    }

    private static AnalysisResults keep(ScriptedSession session, Predicate<TcpSegment> captured) {
        return AnalysisResults.ofSegments(
                session.segments.stream().filter(captured).toList(), session.options);
    }

    private static void assertNobodyBlamed(AnalysisResults outcome) {
        assertThat(outcome.findingTexts()).allMatch(line -> line.startsWith("capture-gap"));
        assertThat(outcome.signatures(INVALID) + outcome.summary().hashes().mismatched())
                .isZero();
    }
}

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
import dgmtap.scene.Actor;
import dgmtap.scene.Outcome;
import dgmtap.scene.Scene;
import dgmtap.scene.Wire;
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
        Outcome outcome = Scene.wholeGame(revision).run();

        assertThat(outcome.said()).isEmpty();
        assertThat(outcome.signaturesByVerdict()).containsExactly(revision.isLegacy() ? 50L : 56L, 0L, 0L);
        assertThat(outcome.summary().hashes()).isEqualTo(new HashCounts(126, 0, 0, 18));
        assertThat(outcome.messages()).extracting(Message::revision).containsOnly(revision.toString());
        assertThat(outcome.player(0).board()).containsExactly("########..", "########..");
        assertThat(outcome.player(1).moves()).isEqualTo(4);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 30, 120})
    void losingAnyStretchOfTwoGamesBlamesNobody(int length) {
        Scene scene = new Scene(Revision.LATEST);
        scene.gather(scene.alice(), scene.bob(), scene.carol());
        scene.link();
        for (int game = 0; game < 2; game++) {
            scene.load(List.of(Piece.O));
            scene.begin();
            scene.members.forEach(member -> member.hear(new NewPieces(1, Scene.PIECES)));
            for (int piece = 0; piece < 4; piece++) {
                scene.round(scene.bob().turn(Actor.move(piece, 4 * game, 2 * piece)));
            }
            scene.waitMillis(4000);
        }
        scene.members.forEach(member -> member.wire.hangUp());
        scene.options = new DgmtOptions(false, null, scene.options.penaltyRules(), null);
        for (int at = 0; at < scene.segments.size(); at += 2) {
            long start = at;
            assertNobodyBlamed(keep(
                    scene,
                    segment -> segment.moment().packet() <= start
                            || segment.moment().packet() > start + length));
        }
    }

    @Test
    void aCaptureOnOneHostVerifiesWhatThatHostSees() {
        Scene scene = Scene.wholeGame(Revision.LATEST);
        for (Actor host : scene.members) {
            Outcome outcome = keep(
                    scene,
                    segment -> Stream.of(segment.source(), segment.destination())
                            .anyMatch(end -> end.address().equals(host.endpoint.address())));

            assertThat(outcome.said()).isEmpty();
            assertThat(outcome.signatures(UNVERIFIABLE) + outcome.signatures(INVALID))
                    .isZero();
            assertThat(outcome.summary().hashes()).isEqualTo(new HashCounts(84, 0, 0, 12));
        }
    }

    @Test
    void withoutTheServersConnectionsSignaturesAreUnverifiableButHashesMatch() {
        Outcome outcome = keep(
                Scene.wholeGame(Revision.LATEST),
                s -> !s.source().equals(Scene.SERVER) && !s.destination().equals(Scene.SERVER));

        assertThat(outcome.said()).isEmpty();
        assertThat(outcome.signaturesByVerdict()).containsExactly(0L, 0L, 56L);
        assertThat(outcome.summary().hashes().matched()).isEqualTo(126);
    }

    @Test
    void aKeyThatIsAnnouncedAfterItsFirstUseStillCounts() {
        Scene scene = new Scene(Revision.LATEST);
        scene.gather(scene.alice());
        scene.bob().peerId = 1;
        scene.bob().shakeHands(scene.alice());
        scene.waitMillis(900);
        scene.bob().announce();

        assertThat(scene.run().signaturesByVerdict()).containsExactly(2L, 0L, 0L);
    }

    @Test
    void aHashMayComeBeforeTheRoundThatItCovers() {
        Scene scene = new Scene(Revision.LATEST);
        scene.play(scene.alice(), scene.bob(), scene.carol());
        scene.round();
        Round late = scene.carol().turn().round();
        scene.carol().played(late);
        scene.bob().broadcast(scene.bob().turn().round());
        scene.waitMillis(800);
        scene.carol().to(scene.alice()).send(late);

        assertThat(scene.run().summary().hashes()).isEqualTo(new HashCounts(9, 0, 0, 18));
    }

    @Test
    void aPeerIdThatChangesHandsChangesKey() {
        Scene scene = new Scene(Revision.LATEST);
        scene.gather(scene.alice(), scene.bob());
        scene.link();
        scene.bob().leave();
        scene.carol().logIn().join("").shakeHands(scene.alice());
        scene.carol().to(scene.alice()).send(scene.carol().chat("I am peer 1 now"));

        Outcome outcome = scene.run();

        assertThat(outcome.said()).isEmpty();
        assertThat(outcome.signatures(VALID)).isEqualTo(5);
        assertThat(outcome.messages().get(outcome.messages().size() - 1).sender())
                .isEqualTo("Carol");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void twoServersMayUseTheSameIds(boolean secondIsCaptured) {
        Scene scene = new Scene(Revision.LATEST);
        scene.play(scene.alice(), scene.bob());
        scene.idle(2);
        scene.server = Endpoint.parse("192.0.2.2:1379");
        scene.sessionId++;
        scene.play(scene.actor("Dave"), scene.actor("Erin"));
        scene.idle(2);

        Outcome outcome = keep(
                scene,
                s -> secondIsCaptured
                        || !(s.source().equals(scene.server) || s.destination().equals(scene.server)));

        assertThat(outcome.said()).isEmpty();
        assertThat(outcome.signaturesByVerdict())
                .containsExactly(secondIsCaptured ? 12L : 6L, 0L, secondIsCaptured ? 0L : 6L);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aLobbyMayPlayASecondGame(boolean serverIsCaptured) {
        Scene scene = new Scene(Revision.LATEST);
        scene.play(scene.alice(), scene.bob(), scene.carol());
        scene.round(scene.bob().turn(Actor.move(0, 0, 0)));
        scene.idle(3);
        scene.load(List.of(Piece.I));
        scene.begin();
        scene.round(scene.bob().turn(Actor.move(0, 5, 0)));
        scene.idle(3);

        Outcome outcome = keep(
                scene,
                s -> serverIsCaptured
                        || !(s.source().equals(Scene.SERVER) || s.destination().equals(Scene.SERVER)));

        assertThat(outcome.said()).isEmpty();
        assertThat(outcome.summary().games()).hasSize(2);
        assertThat(outcome.summary().games().get(1).players().get(1).board())
                .isEqualTo(serverIsCaptured ? List.of(".....####.") : List.of());
    }

    @Test
    void theInsideOfARelayWhoseHeaderIsLostIsNotTheRelaysOwn() {
        Scene scene = new Scene(Revision.LATEST);
        scene.play(scene.alice(), scene.bob(), scene.carol());
        Wire link = scene.bob().to(scene.alice());
        Bytes frame = link.frame(scene.carol().relayed(scene.carol().chat("hi")));
        link.lose(frame.first(13));
        link.send(frame.from(13));

        Outcome outcome = scene.run();

        assertThat(outcome.codes()).containsExactly("capture-gap");
        assertThat(outcome.signatures(UNVERIFIABLE)).isOne();
    }

    @Test
    void anUnknownRevisionIsDecodedAsFarAsItGoesAndNotJudged() {
        Scene scene = new Scene(Revision.LATEST);
        scene.alice()
                .connect()
                .ask(
                        new HelloFromClient(Bytes.fromHex("00000001")),
                        scene.alice().welcome());
        scene.alice().say(new GetLobbyList()).wire.sendPayload(Bytes.fromHex("0500000001"));

        Outcome outcome = scene.run();

        assertThat(outcome.codes()).containsExactly("unknown-revision", "layout-guessed");
        assertThat(outcome.messages()).extracting(Message::revision).containsOnly("0.0.0.1");
        assertThat(outcome.messages().get(2).findings()).isEmpty();
        assertThat(Field.find(outcome.messages().get(3).content().fields(), "lobby_id"))
                .isPresent();
    }

    @Test
    void withoutVerificationEverySignatureIsUnverifiable() {
        Scene scene = Scene.wholeGame(Revision.LATEST);
        scene.options = new DgmtOptions(false, null, scene.options.penaltyRules(), null);

        Outcome outcome = scene.run();

        assertThat(outcome.said()).isEmpty();
        assertThat(outcome.signaturesByVerdict()).containsExactly(0L, 0L, 56L);
        assertThat(outcome.player(0).moves()).isEqualTo(4);
    }

    private static Outcome keep(Scene scene, Predicate<TcpSegment> captured) {
        return Outcome.ofSegments(scene.segments.stream().filter(captured).toList(), scene.options);
    }

    private static void assertNobodyBlamed(Outcome outcome) {
        assertThat(outcome.said()).allMatch(line -> line.startsWith("capture-gap"));
        assertThat(outcome.signatures(INVALID) + outcome.summary().hashes().mismatched())
                .isZero();
    }
}

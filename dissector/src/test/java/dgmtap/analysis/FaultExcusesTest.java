package dgmtap.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.bytes.Bytes;
import dgmtap.capture.CaptureWriter;
import dgmtap.dgmt.wire.ClientMessage.GetLobbyList;
import dgmtap.dgmt.wire.ClientMessage.LeaveLobby;
import dgmtap.dgmt.wire.KeepAlive;
import dgmtap.dgmt.wire.PeerMessage.ChatSend;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.BeginGame;
import dgmtap.finding.Finding;
import dgmtap.scene.Actor;
import dgmtap.scene.Outcome;
import dgmtap.scene.Scene;
import dgmtap.scene.Wire;
import dgmtap.stream.Alteration;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A fault of the proxy excuses what it can have caused, and nothing else. */
class FaultExcusesTest {
    private static final String EXCUSED = "after-fault";

    private final Scene scene = new Scene(Revision.LATEST);

    @Test
    void theReceiverIsExcusedUnlessItsOwnBytesProveTheMistake() {
        Actor alice = scene.alice().logIn();
        strike(alice.wire.back());
        alice.say(new LeaveLobby()).wire.sendPayload(Bytes.fromHex("0400"));

        assertThat(verdicts()).containsExactly(EXCUSED, "trailing-bytes Alice");
    }

    @Test
    void aChangeThatCannotMisleadExcusesNobody() {
        Actor alice = scene.alice().logIn();
        alice.wire.alter(new Alteration("split it", false));
        alice.say(new GetLobbyList()).wire.back().hangUp();

        assertThat(run().said()).startsWith("proxy-change: GET_LOBBY_LIST from Alice: the proxy split it");
        assertThat(verdicts()).containsExactly("no-reply server");
    }

    @Test
    void anUnrelatedClientKeepsTheBlame() {
        scene.bob().logIn();
        strike(scene.alice().logIn().wire);
        scene.bob().say(new KeepAlive()).say(new LeaveLobby());

        assertThat(verdicts()).containsExactly("out-of-state Bob");
    }

    @Test
    void aServerThatReceivedTheFaultIsExcusedEverywhere() {
        scene.bob().logIn();
        strike(scene.alice().logIn().wire);
        scene.bob().say(new GetLobbyList()).wire.back().hangUp();

        assertThat(verdicts()).containsExactly(EXCUSED);
    }

    @Test
    void aServerThatOnlySentTheMessageKeepsTheBlameElsewhere() {
        scene.bob().logIn();
        scene.alice().greet().say(scene.alice().login()).wire.back().alter(new Alteration("dropped it", true));
        scene.alice().hear(scene.alice().loggedIn()).say(new KeepAlive());
        scene.bob().say(new GetLobbyList()).wire.back().hangUp();

        assertThat(verdicts()).containsExactly("no-reply server");
    }

    @Test
    void aWrongMessageOfAnAffectedServerPassesTheFaultOn() {
        scene.bob().logIn();
        strike(scene.alice().logIn().wire);
        scene.bob().hear(new BeginGame()).say(new LeaveLobby());

        assertThat(verdicts()).containsExactly(EXCUSED, EXCUSED);
    }

    @Test
    void theWholeLobbyIsExcusedAndNoOther() {
        Actor dave = scene.actor("Dave");
        scene.play(dave, scene.actor("Erin"));
        List<Actor> otherLobby = List.copyOf(scene.members);
        scene.lobbyId++;
        scene.sessionId = ~scene.sessionId;
        scene.play(scene.alice(), scene.bob(), scene.carol());
        strike(scene.alice().wire);
        scene.round(scene.bob().turn(Actor.move(0, 9, 0)));
        scene.sessionId = ~scene.sessionId;
        scene.members.clear();
        scene.members.addAll(otherLobby);
        scene.round(dave.turn(Actor.move(0, 9, 0)));

        assertThat(verdicts().stream().distinct()).containsExactly(EXCUSED, "illegal-move Dave");
    }

    @Test
    void aLobbyIsExcusedEvenIfItsLinksBypassTheProxy() {
        scene.gather(scene.alice(), scene.bob());
        strike(scene.alice().wire);
        scene.bob().say(scene.bob().joining("")).hear(scene.bob().admission(4));

        assertThat(verdicts()).isNotEmpty().containsOnly(EXCUSED);
    }

    @Test
    void aPlayerStaysExcusedOnANewConnection() {
        strike(scene.alice().logIn().wire.back());
        scene.alice().wire.hangUp();
        scene.alice().logIn().say(new LeaveLobby());

        assertThat(verdicts()).containsExactly(EXCUSED);
    }

    @Test
    void anEarlierMistakeKeepsItsCulpritThoughItIsJudgedLater() {
        scene.play(scene.alice(), scene.bob());
        scene.round(scene.bob().turn(Actor.move(0, 9, 0)));
        strike(scene.bob().to(scene.alice()));

        assertThat(verdicts()).containsExactly("illegal-move Bob");
    }

    @Test
    void theAlteredRoundItselfIsJudgedAsItWasSent() {
        scene.play(scene.alice(), scene.bob());
        scene.bob().to(scene.alice()).alter(new Alteration("dropped it", true));
        scene.bob().broadcast(scene.bob().turn(Actor.move(0, 9, 0)).round());

        assertThat(verdicts()).containsExactly("illegal-move Bob");
    }

    @Test
    void aRelayIsNotBlamedForPassingOnWhatTheProxyCorrupted() {
        scene.play(scene.alice(), scene.bob(), scene.carol());
        ChatSend sent = (ChatSend) scene.carol().chat("hi");
        scene.carol().to(scene.bob()).alter(new Alteration("corrupted its text", true));
        scene.carol().to(scene.bob()).send(sent);
        ChatSend corrupted = new ChatSend(sent.sessionId(), "hh", sent.signature());
        scene.bob().to(scene.alice()).send(scene.carol().relayed(corrupted));

        assertThat(verdicts()).containsExactly(EXCUSED);
    }

    /** Sends a message that the proxy drops. */
    private static void strike(Wire wire) {
        wire.alter(new Alteration("dropped it", true));
        wire.send(new KeepAlive());
    }

    private Outcome run() {
        return Outcome.ofFile(Outcome.capture(scene.segments, CaptureWriter.Format.PCAPNG));
    }

    /** Returns each finding's code and culprit, apart from the notes about the struck messages themselves. */
    private List<String> verdicts() {
        return run().findings().stream()
                .filter(finding -> !List.of("proxy-change", "server-keep-alive").contains(finding.code()))
                .filter(finding -> !finding.message().startsWith("server-keep-alive"))
                .map(FaultExcusesTest::verdict)
                .toList();
    }

    private static String verdict(Finding finding) {
        return finding.culprit() == null ? finding.code() : finding.code() + " " + finding.culprit();
    }
}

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
import dgmtap.script.AnalysisResults;
import dgmtap.script.ScriptedDirection;
import dgmtap.script.ScriptedPlayer;
import dgmtap.script.ScriptedSession;
import dgmtap.stream.Alteration;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A fault of the proxy excuses what it can have caused, and nothing else. */
class FaultExcusesTest {
    private static final String EXCUSED = "after-fault";

    private final ScriptedSession session = new ScriptedSession(Revision.LATEST);

    @Test
    void theReceiverIsExcusedUnlessItsOwnBytesProveTheMistake() {
        ScriptedPlayer alice = session.alice().logIn();
        strike(alice.wire.back());
        alice.sendToServer(new LeaveLobby()).wire.sendPayload(Bytes.fromHex("0400"));

        assertThat(verdicts()).containsExactly(EXCUSED, "trailing-bytes Alice");
    }

    @Test
    void aChangeThatCannotMisleadExcusesNobody() {
        session.bob().greet();
        ScriptedPlayer alice = session.alice().logIn();
        alice.wire.alter(new Alteration("split it", false));
        alice.sendToServer(new GetLobbyList()).wire.back().hangUp();

        assertThat(run().findingTexts()).startsWith("proxy-change: GET_LOBBY_LIST from Alice: the proxy split it");
        assertThat(verdicts()).containsExactly("no-reply server");
    }

    @Test
    void anUnrelatedClientKeepsTheBlame() {
        session.bob().logIn();
        strike(session.alice().logIn().wire);
        session.bob().sendToServer(new KeepAlive()).sendToServer(new LeaveLobby());

        assertThat(verdicts()).containsExactly("out-of-state Bob");
    }

    @Test
    void aServerThatReceivedTheFaultIsExcusedEverywhere() {
        session.bob().logIn();
        strike(session.alice().logIn().wire);
        session.bob().sendToServer(new GetLobbyList()).wire.back().hangUp();

        assertThat(verdicts()).containsExactly(EXCUSED);
    }

    @Test
    void aServerThatOnlySentTheMessageKeepsTheBlameElsewhere() {
        session.bob().logIn();
        session.alice()
                .greet()
                .sendToServer(session.alice().login())
                .wire
                .back()
                .alter(new Alteration("dropped it", true));
        session.alice().receiveFromServer(session.alice().loggedIn()).sendToServer(new KeepAlive());
        session.bob().sendToServer(new GetLobbyList()).wire.back().hangUp();

        assertThat(verdicts()).containsExactly("no-reply server");
    }

    @Test
    void aWrongMessageOfAnAffectedServerPassesTheFaultOn() {
        session.bob().logIn();
        strike(session.alice().logIn().wire);
        session.bob().receiveFromServer(new BeginGame()).sendToServer(new LeaveLobby());

        assertThat(verdicts()).containsExactly(EXCUSED, EXCUSED);
    }

    @Test
    void theWholeLobbyIsExcusedAndNoOther() {
        ScriptedPlayer dave = session.player("Dave");
        session.play(dave, session.player("Erin"));
        List<ScriptedPlayer> otherLobby = List.copyOf(session.members);
        session.lobbyId++;
        session.sessionId = ~session.sessionId;
        session.play(session.alice(), session.bob(), session.carol());
        strike(session.alice().wire);
        session.round(session.bob().turn(ScriptedPlayer.move(0, 9, 0)));
        session.sessionId = ~session.sessionId;
        session.members.clear();
        session.members.addAll(otherLobby);
        session.round(dave.turn(ScriptedPlayer.move(0, 9, 0)));

        assertThat(verdicts().stream().distinct()).containsExactly(EXCUSED, "illegal-move Dave");
    }

    @Test
    void aLobbyIsExcusedEvenIfItsLinksBypassTheProxy() {
        session.formLobby(session.alice(), session.bob());
        strike(session.alice().wire);
        session.bob()
                .sendToServer(session.bob().joining(""))
                .receiveFromServer(session.bob().admission(4));

        assertThat(verdicts()).isNotEmpty().containsOnly(EXCUSED);
    }

    @Test
    void aPlayerStaysExcusedOnANewConnection() {
        strike(session.alice().logIn().wire.back());
        session.alice().wire.hangUp();
        session.alice().logIn().sendToServer(new LeaveLobby());

        assertThat(verdicts()).containsExactly(EXCUSED);
    }

    @Test
    void anEarlierMistakeKeepsItsCulpritThoughItIsJudgedLater() {
        session.play(session.alice(), session.bob());
        session.round(session.bob().turn(ScriptedPlayer.move(0, 9, 0)));
        strike(session.bob().to(session.alice()));

        assertThat(verdicts()).containsExactly("illegal-move Bob");
    }

    @Test
    void theAlteredRoundItselfIsJudgedAsItWasSent() {
        session.play(session.alice(), session.bob());
        session.bob().to(session.alice()).alter(new Alteration("dropped it", true));
        session.bob().broadcast(session.bob().turn(ScriptedPlayer.move(0, 9, 0)).round());

        assertThat(verdicts()).containsExactly("illegal-move Bob");
    }

    @Test
    void aRelayIsNotBlamedForPassingOnWhatTheProxyCorrupted() {
        session.play(session.alice(), session.bob(), session.carol());
        ChatSend sent = (ChatSend) session.carol().chat("hi");
        session.carol().to(session.bob()).alter(new Alteration("corrupted its text", true));
        session.carol().to(session.bob()).send(sent);
        ChatSend corrupted = new ChatSend(sent.sessionId(), "hh", sent.signature());
        session.bob().to(session.alice()).send(session.carol().relayed(corrupted));

        assertThat(verdicts()).containsExactly(EXCUSED);
    }

    /** Sends a message that the proxy drops. */
    private static void strike(ScriptedDirection wire) {
        wire.alter(new Alteration("dropped it", true));
        wire.send(new KeepAlive());
    }

    private AnalysisResults run() {
        return AnalysisResults.ofFile(AnalysisResults.capture(session.segments, CaptureWriter.Format.PCAPNG));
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

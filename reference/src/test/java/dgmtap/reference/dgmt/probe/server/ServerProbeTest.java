package dgmtap.reference.dgmt.probe.server;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.ClientMessage.HelloFromClient;
import dgmtap.dgmt.wire.ClientMessage.LeaveLobby;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.HelloFromServer;
import dgmtap.dgmt.wire.ServerMessage.LobbyCreation;
import dgmtap.dgmt.wire.ServerMessage.LoginReply;
import dgmtap.probe.CaseResult;
import dgmtap.probe.Outcome;
import dgmtap.reference.dgmt.probe.ProbeFixture;
import dgmtap.reference.dgmt.probe.TamperingHost;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

class ServerProbeTest {
    private final ProbeFixture fixture = ProbeFixture.forServer();
    private final TamperingHost server = fixture.testedHost;

    @Test
    void aCrashIsAttributedToItsCaseAndTheRestAreNotRun() throws Exception {
        server.intercept(LeaveLobby.class, link -> server.crash());
        fixture.probeServer(null, "hello-success|leave-(notices|and-return)|survives-wrong-magic");

        assertThat(fixture.outcomes())
                .containsExactly(Outcome.PASSED, Outcome.CRASHED, Outcome.NOT_RUN, Outcome.NOT_RUN);
        assertThat(fixture.results.get(1).transcript())
                .extracting(CaseResult.Step::text)
                .contains("client 2 sends LEAVE_LOBBY");
    }

    @Test
    void oneFaultFailsOneCaseAndBlocksThoseThatNeedIt() throws Exception {
        server.changeSent(LobbyCreation.class, (link, message) -> null);
        fixture.probeServer(null, "create-success|kick-notices|login-success");

        assertThat(fixture.outcomes()).containsExactly(Outcome.PASSED, Outcome.FAILED, Outcome.NOT_RUN);
    }

    @Test
    void aServerThatLocksTheProbeOutHasNotCrashed() throws Exception {
        AtomicBoolean isLocked = new AtomicBoolean();
        server.changeSent(LoginReply.class, (link, reply) -> {
            isLocked.set(true);
            return reply;
        });
        server.changeSent(
                HelloFromServer.class,
                (link, hello) -> isLocked.get()
                        ? new HelloFromServer(Answers.Hello.UNKNOWN_ERROR, hello.key(), "later")
                        : hello);
        fixture.probeServer(null, "login-success|create-success");

        assertThat(fixture.outcomes()).containsExactly(Outcome.PASSED, Outcome.NOT_RUN);
    }

    @Test
    void anUnfinishedReplyIsShown() throws Exception {
        server.outbound = (link, bytes) -> bytes.u8(6) == 0x81 ? bytes.first(7) : bytes;
        fixture.probeServer(null, "user-success");

        assertThat(fixture.notPassed())
                .singleElement()
                .asString()
                .endsWith("none in 5 s, and a frame that stops after 44474d54000881");
    }

    @Test
    void theRevisionIsFoundEvenIfRefusalsCloseTheConnection() throws Exception {
        server.changeReceived(HelloFromClient.class, (link, hello) -> {
            if (!hello.version().equals(Revision.V1_2_0_3.version())) {
                link.close();
            }
            return hello;
        });

        assertThat(fixture.probeServer(null, "hello-success")).isEqualTo(Revision.V1_2_0_3);
    }
}

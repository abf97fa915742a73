package dgmtap.reference.dgmt.server;

import static dgmtap.reference.dgmt.server.ServerFixture.PASSWORD;
import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.ClientMessage.GetLobbyList;
import dgmtap.dgmt.wire.ClientMessage.Login;
import dgmtap.dgmt.wire.DgmtMessage;
import dgmtap.dgmt.wire.MessageType;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.LoginReply;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class AccountsTest {
    private final ServerFixture fixture = ServerFixture.withServer(false);

    @ParameterizedTest
    @EnumSource
    void registrationGivesEveryAnswer(Revision revision) {
        ScriptedParty client = fixture.connect(revision).sendHello();

        assertThat(List.of(
                        client.register("alice", "a@b", PASSWORD),
                        client.register("alice", "a@b", PASSWORD),
                        client.register("9lives", "a@b", PASSWORD),
                        client.register("bob", "a@b", "simple"),
                        client.register("bob", "nowhere", PASSWORD)))
                .containsExactly(Answers.Registration.values());
    }

    @ParameterizedTest
    @EnumSource
    void loginGivesEveryAnswer(Revision revision) {
        ScriptedParty first = fixture.user("alice", revision);
        ScriptedParty guesser = fixture.connect(revision).sendHello();

        assertThat(guesser.tryLogin("nobody", PASSWORD)).isEqualTo(Answers.Authentication.UNKNOWN_USERNAME);
        for (int i = 0; i < Accounts.MAX_FAILED_LOGINS; i++) {
            assertThat(guesser.tryLogin("alice", "guess")).isEqualTo(Answers.Authentication.BAD_PASSWORD);
        }
        assertThat(guesser.tryLogin("alice", PASSWORD)).isEqualTo(Answers.Authentication.TOO_MANY_TRIES);
        assertThat(first.isDropped()).isFalse();
        assertThat(fixture.connect(revision).sendHello().tryLogin("alice", PASSWORD))
                .isEqualTo(Answers.Authentication.SUCCESS_OTHER_DISCONNECTED);
        assertThat(first.isDropped()).isTrue();
    }

    @Test
    void aLockoutEnds() {
        fixture.user("alice", Revision.LATEST).link.close();
        ScriptedParty client = fixture.connect(Revision.LATEST).sendHello();
        IntStream.range(0, Accounts.MAX_FAILED_LOGINS).forEach(i -> client.tryLogin("alice", "guess"));
        fixture.network.runFor(Accounts.LOCKOUT);

        assertThat(client.tryLogin("alice", PASSWORD)).isEqualTo(Answers.Authentication.SUCCESS);
    }

    @ParameterizedTest
    @EnumSource
    void aLoginThatDoesNotDecryptIsABadPassword(Revision revision) {
        ScriptedParty client = fixture.connect(revision).sendHello();

        for (int size : new int[] {0, 5, 128, 4000}) {
            Login login = new Login("alice", Bytes.wrap(new byte[size]));
            assertThat(client.request(login, LoginReply.class).answer()).isEqualTo(Answers.Authentication.BAD_PASSWORD);
        }
    }

    @Test
    void requestsSentTogetherAreAnsweredInOrder() {
        ScriptedParty client = fixture.user("alice", Revision.LATEST);

        assertThat(client.exchange(client.login("alice", PASSWORD), new GetLobbyList(), client.login("x", "y")))
                .extracting(DgmtMessage::type)
                .containsExactly(MessageType.LOGIN_REPLY, MessageType.LOBBY_LIST, MessageType.LOGIN_REPLY);
    }
}

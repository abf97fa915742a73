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
    private final ServerFixture bed = ServerFixture.withServer(false);

    @ParameterizedTest
    @EnumSource
    void registrationGivesEveryAnswer(Revision revision) {
        Puppet client = bed.connect(revision).greet();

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
        Puppet first = bed.user("alice", revision);
        Puppet guesser = bed.connect(revision).greet();

        assertThat(guesser.tryLogin("nobody", PASSWORD)).isEqualTo(Answers.Authentication.UNKNOWN_USERNAME);
        for (int i = 0; i < Accounts.MAX_FAILED_LOGINS; i++) {
            assertThat(guesser.tryLogin("alice", "guess")).isEqualTo(Answers.Authentication.BAD_PASSWORD);
        }
        assertThat(guesser.tryLogin("alice", PASSWORD)).isEqualTo(Answers.Authentication.TOO_MANY_TRIES);
        assertThat(first.isDropped()).isFalse();
        assertThat(bed.connect(revision).greet().tryLogin("alice", PASSWORD))
                .isEqualTo(Answers.Authentication.SUCCESS_OTHER_DISCONNECTED);
        assertThat(first.isDropped()).isTrue();
    }

    @Test
    void aLockoutEnds() {
        bed.user("alice", Revision.LATEST).link.close();
        Puppet client = bed.connect(Revision.LATEST).greet();
        IntStream.range(0, Accounts.MAX_FAILED_LOGINS).forEach(i -> client.tryLogin("alice", "guess"));
        bed.network.runFor(Accounts.LOCKOUT);

        assertThat(client.tryLogin("alice", PASSWORD)).isEqualTo(Answers.Authentication.SUCCESS);
    }

    @ParameterizedTest
    @EnumSource
    void aLoginThatDoesNotDecryptIsABadPassword(Revision revision) {
        Puppet client = bed.connect(revision).greet();

        for (int size : new int[] {0, 5, 128, 4000}) {
            Login login = new Login("alice", Bytes.wrap(new byte[size]));
            assertThat(client.ask(login, LoginReply.class).answer()).isEqualTo(Answers.Authentication.BAD_PASSWORD);
        }
    }

    @Test
    void requestsSentTogetherAreAnsweredInOrder() {
        Puppet client = bed.user("alice", Revision.LATEST);

        assertThat(client.say(client.login("alice", PASSWORD), new GetLobbyList(), client.login("x", "y")))
                .extracting(DgmtMessage::type)
                .containsExactly(MessageType.LOGIN_REPLY, MessageType.LOBBY_LIST, MessageType.LOGIN_REPLY);
    }
}

package dgmtap.dgmt.check;

import static dgmtap.dgmt.check.Fault.fault;
import static dgmtap.dgmt.wire.Answers.Registration.INVALID_PASSWORD;
import static dgmtap.dgmt.wire.Answers.Registration.INVALID_USERNAME;
import static dgmtap.dgmt.wire.Answers.Registration.SUCCESS;
import static dgmtap.script.LobbySteps.register;
import static dgmtap.script.LobbySteps.settle;

import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.ClientMessage.GetLobbyList;
import dgmtap.dgmt.wire.ClientMessage.HelloFromClient;
import dgmtap.dgmt.wire.ClientMessage.Login;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.LobbyList;
import dgmtap.dgmt.wire.ServerMessage.LoginReply;
import dgmtap.dgmt.wire.ServerMessage.UserCreation;
import dgmtap.script.LobbySteps;
import dgmtap.script.ScriptedPlayer;
import dgmtap.script.ScriptedSession;
import java.util.List;

/** What a server does wrong with hellos, new users and logins. */
final class AccountFaults {
    private static final LoginReply UNKNOWN = new LoginReply(Answers.Authentication.UNKNOWN_USERNAME, "");
    private static final LoginReply BAD_PASSWORD = new LoginReply(Answers.Authentication.BAD_PASSWORD, "");

    static final List<Fault> ALL = List.of(
            fault("out-of-state", "server", "HELLO_FROM_SERVER from server comes without a request", (s, wrong) -> {
                ScriptedPlayer alice = s.alice().connect();
                HelloFromClient hello = new HelloFromClient(s.revision.version());
                if (wrong) {
                    alice.receiveFromServer(alice.welcome()).sendToServer(hello);
                } else {
                    alice.exchange(hello, alice.welcome());
                }
                LobbySteps.finish(s, alice);
            }),
            fault("out-of-state", "server", "USER_CREATION from server comes without a request", (s, wrong) -> {
                s.alice()
                        .greet()
                        .exchange(
                                s.alice().login(),
                                wrong ? new UserCreation(SUCCESS) : s.alice().loggedIn());
                LobbySteps.list(s.alice());
                LobbySteps.finish(s, s.alice());
            }),
            fault("should-refuse", "server", "created the user \"alice\" (created in packet", (s, wrong) -> {
                register(s.alice().greet(), "alice", SUCCESS);
                register(s.bob().greet(), "alice", SUCCESS);
                // A server that closes first may have restarted.
                (wrong ? s.alice().wire : s.alice().wire.back()).hangUp();
            }),
            fault("should-refuse", "server", "granted GET_LOBBY_LIST from 192.0.2.10:40000 before a", (s, wrong) -> {
                s.alice().greet().sendToServer(s.alice().login()).sendToServer(new GetLobbyList());
                s.alice()
                        .receiveFromServer(wrong ? BAD_PASSWORD : s.alice().loggedIn())
                        .receiveFromServer(new LobbyList(List.of()));
            }),
            fault(
                    "wrongly-refused",
                    "server",
                    "INVALID_USERNAME to the valid username \"a.b\"",
                    (s, wrong) -> register(s.alice().greet(), wrong ? "a.b" : "Émile", INVALID_USERNAME)),
            fault("wrongly-refused", "server", "INVALID_PASSWORD to a password that has six", (s, wrong) -> {
                s.useServerKey();
                s.alice()
                        .greet()
                        .exchange(
                                s.alice().registration("alice", wrong ? "abcde!" : "abcdef"),
                                new UserCreation(INVALID_PASSWORD));
            }),
            fault("wrongly-refused", "server", "UNKNOWN_USERNAME for the user \"Alice\"", (s, wrong) -> {
                register(s.alice().greet(), wrong ? "Alice" : "alice", SUCCESS);
                s.alice().exchange(s.alice().login(), UNKNOWN);
            }),
            fault("wrongly-refused", "server", "UNKNOWN_USERNAME for the user \"Alice\"", (s, wrong) -> {
                        s.useServerKey();
                        s.alice().logIn();
                        s.bob().greet();
                        if (wrong) {
                            settle(s);
                        }
                        s.bob().exchange(s.alice().login(), UNKNOWN);
                        s.alice().wire.hangUp();
                    })
                    .in(Revision.V1_1_0_1),
            fault("wrongly-refused", "server", "BAD_PASSWORD to the right password", (s, wrong) -> {
                s.useServerKey();
                s.alice()
                        .greet()
                        .exchange(
                                s.alice().registration("Alice", wrong ? ScriptedSession.PASSWORD : "Other#1"),
                                new UserCreation(SUCCESS));
                s.alice().exchange(s.alice().login(), BAD_PASSWORD);
            }),
            fault("wrong-login", "server", "accepted a login with another password", (s, wrong) -> {
                s.useServerKey();
                s.alice()
                        .greet()
                        .exchange(
                                s.alice().registration("Alice", wrong ? "Other#1" : ScriptedSession.PASSWORD),
                                new UserCreation(SUCCESS));
                s.alice().exchange(s.alice().login(), s.alice().loggedIn());
            }),
            fault("wrong-login", "server", "that is the username", (s, wrong) -> {
                register(s.alice().greet(), "al", SUCCESS);
                s.alice()
                        .exchange(
                                new Login("al", s.alice().login().ciphertext()),
                                new LoginReply(Answers.Authentication.SUCCESS, wrong ? "al" : "Alice"));
            }),
            fault("no-reply", "server", "closed the connection without sending LOBBY_LIST", (s, wrong) -> {
                s.alice().logIn().sendToServer(new GetLobbyList()).wire.back().hangUp();
                s.bob()
                        .greet()
                        .exchange(
                                (wrong ? s.bob() : s.alice()).login(),
                                new LoginReply(Answers.Authentication.SUCCESS_OTHER_DISCONNECTED, ""));
            }));

    private AccountFaults() {}
}

package dgmtap.reference.dgmt.probe.server.cases;

import static dgmtap.probe.CaseAssertions.given;
import static dgmtap.probe.CaseAssertions.require;
import static dgmtap.probe.CaseAssertions.requireEqual;
import static dgmtap.probe.CaseAssertions.warnOnFailure;

import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.Secrets;
import dgmtap.dgmt.wire.ServerMessage.LoginReply;
import dgmtap.probe.CaseList;
import dgmtap.reference.dgmt.probe.script.ScriptedClient;
import dgmtap.reference.dgmt.probe.server.ServerCaseContext;

/** Section 3.4: LOGIN. The case that may lock the probe out is in {@link FaultyClientCases}. */
final class LoginCases {
    private LoginCases() {}

    static void addTo(CaseList<Revision, ServerCaseContext> cases) {
        cases.beginSection("3.4 Login");
        cases.add("login-success", "A user logs in on another connection, and is told the display name", context -> {
            ScriptedClient owner = context.registeredClient();
            LoginReply reply = context.greetedClient().logIn(owner.username(), ScriptedClient.PASSWORD);
            requireEqual("the answer", Answers.Authentication.SUCCESS, reply.answer());
            requireEqual("the display name", owner.displayName(), reply.displayName());
        });
        cases.add("login-unicode-name", "A display name comes back in UTF-8, as it was sent", context -> {
            ScriptedClient client = context.greetedClient();
            String name = "Zoë 日本";
            given(() -> {
                requireEqual(
                        "the answer",
                        Answers.Registration.SUCCESS,
                        client.createUser(
                                new Secrets(client.username(), name, "p@example.org", ScriptedClient.PASSWORD)));
                return client;
            });
            requireEqual(
                    "the display name",
                    name,
                    client.logIn(client.username(), ScriptedClient.PASSWORD).displayName());
        });
        cases.add("login-unknown-user", "An unknown user is answered with UNKNOWN_USERNAME", context -> {
            Answers.Authentication answer = context.greetedClient()
                    .logIn(context.randomName(), ScriptedClient.PASSWORD)
                    .answer();
            require(!answer.isSuccess(), "a refusal", answer.name());
            warnOnFailure(() -> requireEqual("the answer", Answers.Authentication.UNKNOWN_USERNAME, answer));
        });
        cases.add("login-bad-password", "A wrong password is answered with BAD_PASSWORD", context -> {
            ScriptedClient client = context.registeredClient();
            requireEqual(
                    "the answer",
                    Answers.Authentication.BAD_PASSWORD,
                    client.logIn(client.username(), ScriptedClient.WRONG_PASSWORD)
                            .answer());
        });
        cases.add("login-retry", "After a wrong password the right one works", context -> {
            ScriptedClient client = context.registeredClient();
            given(() -> client.logIn(client.username(), ScriptedClient.WRONG_PASSWORD));
            warnOnFailure(client::logInOrFail);
        });
        cases.add(
                "login-elsewhere",
                "A second login is answered with SUCCESS_OTHER_DISCONNECTED, and ends the first",
                context -> {
                    ScriptedClient first = context.loggedInClient();
                    ScriptedClient second = context.greetedClient();
                    warnOnFailure(() -> requireEqual(
                            "the answer",
                            Answers.Authentication.SUCCESS_OTHER_DISCONNECTED,
                            second.logIn(first.username(), ScriptedClient.PASSWORD)
                                    .answer()));
                    warnOnFailure(() -> first.connection().requireEnd("after a login elsewhere"));
                });
    }
}

package dgmtap.reference.dgmt.probe.server.cases;

import static dgmtap.probe.CaseAssertions.requireEqual;
import static dgmtap.probe.CaseAssertions.warnOnFailure;

import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.Secrets;
import dgmtap.probe.CaseList;
import dgmtap.reference.dgmt.probe.script.ScriptedClient;
import dgmtap.reference.dgmt.probe.server.ServerCaseContext;

/** Section 3.3: CREATE_USER, and each reason to refuse it. */
final class UserCreationCases {
    private UserCreationCases() {}

    static void addTo(CaseList<Revision, ServerCaseContext> cases) {
        cases.beginSection("3.3 User creation");
        cases.add(
                "user-success",
                "A new user is created",
                context -> context.greetedClient().createUserOrFail());
        cases.add("user-exists", "A name that is taken is answered with USERNAME_EXISTS", context -> {
            Secrets taken = context.registeredClient().account();
            requireEqual(
                    "the answer",
                    Answers.Registration.USERNAME_EXISTS,
                    context.greetedClient().createUser(taken));
        });
        cases.add(
                "user-invalid-name",
                "A name that begins with a digit is answered with INVALID_USERNAME",
                context -> requireEqual(
                        "the answer",
                        Answers.Registration.INVALID_USERNAME,
                        createUser(context, "9" + context.randomName(), "p@example.org", ScriptedClient.PASSWORD)));
        cases.add(
                "user-invalid-password",
                "A password of three letters is answered with INVALID_PASSWORD",
                context -> requireEqual(
                        "the answer",
                        Answers.Registration.INVALID_PASSWORD,
                        createUser(context, context.randomName(), "p@example.org", "abc")));
        cases.add(
                "user-invalid-email",
                "An address without an @ is answered with INVALID_EMAIL",
                context -> warnOnFailure(() -> requireEqual(
                        "the answer",
                        Answers.Registration.INVALID_EMAIL,
                        createUser(context, context.randomName(), "nonsense", ScriptedClient.PASSWORD))));
    }

    private static Answers.Registration createUser(
            ServerCaseContext context, String name, String email, String password) {
        return context.greetedClient().createUser(new Secrets(name, "Probe", email, password));
    }
}

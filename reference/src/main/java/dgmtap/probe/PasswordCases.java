package dgmtap.probe;

import static dgmtap.probe.Verdict.advise;
import static dgmtap.probe.Verdict.given;
import static dgmtap.probe.Verdict.require;

import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.Credentials;
import dgmtap.dgmt.wire.Secrets;
import java.util.List;
import java.util.function.Consumer;

/** Valid passwords that a server with a faulty pattern refuses. */
final class PasswordCases {
    /** Valid in every revision. The second has none of the letters of "alnum" and "punct". */
    private static final List<String> STRONG = List.of("Secret#123", "Xy7$Zq+980");

    /** Each only just meets the rule of some revision. A server may ask for more on purpose, so these only warn. */
    private static final List<String> WEAK = List.of("Xy7$zq", "sesame!", "904-718");

    private PasswordCases() {}

    static void addUserCase(Case.Section<Trial> cases) {
        cases.add("user-valid-passwords", "Every valid password is accepted for a user", t -> {
            given(t::registered);
            tryEach(t, password -> {
                Client client = t.greeted();
                Answers.Registration answer =
                        client.register(new Secrets(client.username, "Probe", "p@example.org", password));
                requireAccepted(
                        t, password, answer, Answers.Registration.SUCCESS, Answers.Registration.INVALID_PASSWORD);
            });
        });
    }

    static void addLobbyCase(Case.Section<Trial> cases) {
        cases.add("create-valid-passwords", "Every valid password is accepted for a lobby", t -> {
            t.host(4, Client.PASSWORD);
            tryEach(t, password -> {
                Answers.Creation answer = t.user().create(4, password).answer();
                requireAccepted(t, password, answer, Answers.Creation.SUCCESS, Answers.Creation.INVALID_PASSWORD);
            });
        });
    }

    private static void tryEach(Trial trial, Consumer<String> check) {
        STRONG.forEach(check);
        advise(() -> WEAK.stream()
                .filter(password -> Credentials.isValidPassword(password, trial.revision))
                .forEach(check));
    }

    /** A refusal for another reason, such as a limit on lobbies, says nothing about the password. */
    private static <T> void requireAccepted(Trial trial, String password, T answer, T success, T invalidPassword) {
        require(
                !answer.equals(invalidPassword),
                "the answer SUCCESS to the password " + password + ", which has "
                        + Credentials.passwordRule(trial.revision),
                "the answer " + answer);
        if (!answer.equals(success)) {
            throw Verdict.unknown("the server refused for another reason, with " + answer);
        }
    }
}

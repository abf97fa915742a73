package dgmtap.reference.dgmt.probe;

import static dgmtap.reference.dgmt.probe.Verdict.advise;
import static dgmtap.reference.dgmt.probe.Verdict.given;
import static dgmtap.reference.dgmt.probe.Verdict.require;
import static dgmtap.reference.dgmt.probe.Verdict.requireEqual;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.ClientMessage.HelloFromClient;
import dgmtap.dgmt.wire.Secrets;
import dgmtap.dgmt.wire.ServerMessage.HelloFromServer;
import dgmtap.dgmt.wire.ServerMessage.LoginReply;
import dgmtap.dgmt.wire.ServerMessage.UserCreation;
import java.util.List;

/** The hello, user creation and login. */
final class AccountCases {
    private AccountCases() {}

    static void addTo(List<Case<Trial>> cases) {
        hello(new Case.Section<>("3.1 Hello", cases));
        registration(new Case.Section<>("3.3 User creation", cases));
        login(new Case.Section<>("3.4 Login", cases));
    }

    private static void hello(Case.Section<Trial> cases) {
        cases.add(
                "hello-success",
                "A hello is answered with SUCCESS and a usable RSA key",
                t -> t.connected().greet());
        cases.add("hello-wrong-version", "An unknown version is answered with WRONG_PROTOCOL_VERSION", t -> {
            HelloFromServer answer =
                    t.connected().line.ask(new HelloFromClient(Bytes.fromHex("09090909")), HelloFromServer.class);
            requireEqual("the answer", Answers.Hello.WRONG_PROTOCOL_VERSION, answer.answer());
        });
        cases.add("hello-first", "No user is created for a client that has not said hello", t -> {
            Client greeted = t.greeted();
            Client rude = t.connected();
            rude.line.send(greeted.registration(greeted.account()));
            rude.expectNoSuccess(UserCreation.class);
        });
    }

    private static void registration(Case.Section<Trial> cases) {
        cases.add("user-success", "A new user is created", t -> t.greeted().registered());
        cases.add("user-exists", "A name that is taken is answered with USERNAME_EXISTS", t -> {
            Secrets taken = t.registered().account();
            requireEqual(
                    "the answer",
                    Answers.Registration.USERNAME_EXISTS,
                    t.greeted().register(taken));
        });
        cases.add(
                "user-invalid-name",
                "A name that begins with a digit is answered with INVALID_USERNAME",
                t -> requireEqual(
                        "the answer",
                        Answers.Registration.INVALID_USERNAME,
                        register(t, "9" + t.freshName(), "p@example.org", Client.PASSWORD)));
        cases.add(
                "user-invalid-password",
                "A password of three letters is answered with INVALID_PASSWORD",
                t -> requireEqual(
                        "the answer",
                        Answers.Registration.INVALID_PASSWORD,
                        register(t, t.freshName(), "p@example.org", "abc")));
        cases.add(
                "user-invalid-email",
                "An address without an @ is answered with INVALID_EMAIL",
                t -> advise(() -> requireEqual(
                        "the answer",
                        Answers.Registration.INVALID_EMAIL,
                        register(t, t.freshName(), "nonsense", Client.PASSWORD))));
    }

    private static Answers.Registration register(Trial t, String name, String email, String password) {
        return t.greeted().register(new Secrets(name, "Probe", email, password));
    }

    private static void login(Case.Section<Trial> cases) {
        cases.add("login-success", "A user logs in on another connection, and is told the display name", t -> {
            Client owner = t.registered();
            LoginReply reply = t.greeted().logIn(owner.username, Client.PASSWORD);
            requireEqual("the answer", Answers.Authentication.SUCCESS, reply.answer());
            requireEqual("the display name", owner.displayName(), reply.displayName());
        });
        cases.add("login-unicode-name", "A display name comes back in UTF-8, as it was sent", t -> {
            Client client = t.greeted();
            String name = "Zoë 日本";
            given(() -> {
                requireEqual(
                        "the answer",
                        Answers.Registration.SUCCESS,
                        client.register(new Secrets(client.username, name, "p@example.org", Client.PASSWORD)));
                return client;
            });
            requireEqual(
                    "the display name",
                    name,
                    client.logIn(client.username, Client.PASSWORD).displayName());
        });
        cases.add("login-unknown-user", "An unknown user is answered with UNKNOWN_USERNAME", t -> {
            Answers.Authentication answer =
                    t.greeted().logIn(t.freshName(), Client.PASSWORD).answer();
            require(!answer.isSuccess(), "a refusal", answer.name());
            advise(() -> requireEqual("the answer", Answers.Authentication.UNKNOWN_USERNAME, answer));
        });
        cases.add("login-bad-password", "A wrong password is answered with BAD_PASSWORD", t -> {
            Client client = t.registered();
            requireEqual(
                    "the answer",
                    Answers.Authentication.BAD_PASSWORD,
                    client.logIn(client.username, Client.WRONG_PASSWORD).answer());
        });
        cases.add("login-retry", "After a wrong password the right one works", t -> {
            Client client = t.registered();
            given(() -> client.logIn(client.username, Client.WRONG_PASSWORD));
            advise(client::loggedIn);
        });
        cases.add(
                "login-elsewhere",
                "A second login is answered with SUCCESS_OTHER_DISCONNECTED, and ends the first",
                t -> {
                    Client first = t.user();
                    Client second = t.greeted();
                    advise(() -> requireEqual(
                            "the answer",
                            Answers.Authentication.SUCCESS_OTHER_DISCONNECTED,
                            second.logIn(first.username, Client.PASSWORD).answer()));
                    advise(() -> first.line.requireEnd("after a login elsewhere"));
                });
    }
}

package dgmtap.reference.dgmt.server;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.ClientMessage.CreateUser;
import dgmtap.dgmt.wire.ClientMessage.Login;
import dgmtap.dgmt.wire.Credentials;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.Secrets;
import dgmtap.dgmt.wire.ServerMessage.LoginReply;
import dgmtap.dgmt.wire.ServerMessage.UserCreation;
import dgmtap.reference.dgmt.store.Store;
import dgmtap.text.Sanitiser;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Registration, login, and who is logged in where. */
final class Accounts {
    static final int MAX_FAILED_LOGINS = 5;
    static final Duration LOCKOUT = Duration.ofSeconds(60);

    private static final Pattern EMAIL = Pattern.compile("[^@\\s]+@[^@\\s]+");

    private final Server server;
    private final Map<String, Session> online = new HashMap<>();
    private final Map<Guesser, Integer> failures = new HashMap<>();

    /** By address too, so that nobody can lock another's account from elsewhere. */
    private record Guesser(String username, Bytes address) {}

    Accounts(Server server) {
        this.server = server;
    }

    void register(Session session, CreateUser request) {
        session.await(() -> tryToRegister(session, request), answer -> {
            session.send(new UserCreation(answer));
            session.log("registration: " + answer);
        });
    }

    private Answers.Registration tryToRegister(Session session, CreateUser request) {
        Revision revision = session.revision();
        Secrets sent = session.decrypt(request).orElse(null);
        if (sent == null) {
            return Answers.Registration.INVALID_PASSWORD;
        }
        Secrets account = revision.isLegacy()
                ? sent
                : new Secrets(request.username(), request.displayName(), request.email(), sent.password());
        if (!Credentials.isValidUsername(account.username(), revision)) {
            return Answers.Registration.INVALID_USERNAME;
        } else if (!Credentials.isValidPassword(account.password(), revision)) {
            return Answers.Registration.INVALID_PASSWORD;
        } else if (Bytes.utf8(account.email()).size() > Credentials.MAX_EMAIL_BYTES
                || !EMAIL.matcher(account.email()).matches()) {
            return Answers.Registration.INVALID_EMAIL;
        }
        return server.settings.store().register(account)
                ? Answers.Registration.SUCCESS
                : Answers.Registration.USERNAME_EXISTS;
    }

    void logIn(Session session, Login request) {
        session.await(() -> session.decrypt(request), sent -> {
            String username =
                    session.revision().isLegacy() ? sent.map(Secrets::username).orElse("") : request.username();
            Guesser guesser = new Guesser(username, session.link().remote().address());
            if (failures.getOrDefault(guesser, 0) >= MAX_FAILED_LOGINS) {
                refuse(session, username, Answers.Authentication.TOO_MANY_TRIES);
                return;
            }
            // Counted before it is known to fail, so that guesses on many connections at once count too.
            countFailure(guesser);
            session.await(() -> authenticate(username, sent), result -> conclude(session, guesser, result));
        });
    }

    private Store.Authentication authenticate(String username, Optional<Secrets> sent) {
        return sent.map(secrets -> server.settings.store().authenticate(username, secrets.password()))
                .orElseGet(() -> Store.Authentication.refused(Answers.Authentication.BAD_PASSWORD));
    }

    private void countFailure(Guesser guesser) {
        if (failures.merge(guesser, 1, Integer::sum) == 1) {
            server.host.after(LOCKOUT, () -> failures.remove(guesser));
        }
    }

    private void conclude(Session session, Guesser guesser, Store.Authentication result) {
        if (result.answer() != Answers.Authentication.BAD_PASSWORD) {
            failures.remove(guesser);
        }
        if (!result.answer().isSuccess()) {
            refuse(session, guesser.username, result.answer());
            return;
        }
        if (!guesser.username.equals(session.username)) {
            server.lobbies.leave(session, true);
            logOut(session);
        }
        Session elsewhere = online.put(guesser.username, session);
        boolean displaces = elsewhere != null && elsewhere != session;
        if (elsewhere != null && displaces) {
            elsewhere.drop("the same user logged in elsewhere");
        }
        session.log("logged in as " + guesser.username);
        session.username = guesser.username;
        session.displayName = fitted(result.displayName());
        session.send(
                displaces
                        ? new LoginReply(Answers.Authentication.SUCCESS_OTHER_DISCONNECTED, "")
                        : new LoginReply(Answers.Authentication.SUCCESS, session.displayName));
    }

    private static void refuse(Session session, String username, Answers.Authentication answer) {
        session.send(new LoginReply(answer, ""));
        session.log("login as " + Sanitiser.quote(username) + ": " + answer);
    }

    void logOut(Session session) {
        online.remove(session.username, session);
    }

    /** Bytes that were not UTF-8 grow threefold when replaced, and the name must still fit a 1-byte size. */
    static String fitted(String name) {
        return Bytes.utf8(name).size() <= 0xFF ? name : name.replace('\uFFFD', '?');
    }
}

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

/** Handles registration and login, and tracks which session each user is logged in on. */
final class Accounts {
    static final int MAX_FAILED_LOGINS = 5;
    static final Duration LOCKOUT = Duration.ofSeconds(60);

    private static final Pattern EMAIL = Pattern.compile("[^@\\s]+@[^@\\s]+");

    private final Server server;
    private final Map<String, ClientSession> online = new HashMap<>();
    private final Map<LoginSource, Integer> failures = new HashMap<>();

    /** What failed logins are counted by. It includes the address, so that nobody can lock another user out. */
    private record LoginSource(String username, Bytes address) {}

    Accounts(Server server) {
        this.server = server;
    }

    void register(ClientSession session, CreateUser request) {
        session.offload(() -> tryToRegister(session, request), answer -> {
            session.send(new UserCreation(answer));
            session.log("registration: " + answer);
        });
    }

    private Answers.Registration tryToRegister(ClientSession session, CreateUser request) {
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

    void logIn(ClientSession session, Login request) {
        session.offload(() -> session.decrypt(request), sent -> {
            String username =
                    session.revision().isLegacy() ? sent.map(Secrets::username).orElse("") : request.username();
            LoginSource source =
                    new LoginSource(username, session.link().remote().address());
            if (failures.getOrDefault(source, 0) >= MAX_FAILED_LOGINS) {
                refuse(session, username, Answers.Authentication.TOO_MANY_TRIES);
                return;
            }
            // Counted as a failure until it succeeds, so that parallel connections cannot exceed the limit.
            countFailure(source);
            session.offload(() -> authenticate(username, sent), result -> finishLogin(session, source, result));
        });
    }

    private Store.Authentication authenticate(String username, Optional<Secrets> sent) {
        return sent.map(secrets -> server.settings.store().authenticate(username, secrets.password()))
                .orElseGet(() -> Store.Authentication.refused(Answers.Authentication.BAD_PASSWORD));
    }

    private void countFailure(LoginSource source) {
        if (failures.merge(source, 1, Integer::sum) == 1) {
            server.host.after(LOCKOUT, () -> failures.remove(source));
        }
    }

    private void finishLogin(ClientSession session, LoginSource source, Store.Authentication result) {
        if (result.answer() != Answers.Authentication.BAD_PASSWORD) {
            failures.remove(source);
        }
        if (!result.answer().isSuccess()) {
            refuse(session, source.username, result.answer());
            return;
        }
        if (!source.username.equals(session.username)) {
            server.lobbies.leave(session, true);
            logOut(session);
        }
        ClientSession elsewhere = online.put(source.username, session);
        boolean displaces = elsewhere != null && elsewhere != session;
        if (elsewhere != null && displaces) {
            elsewhere.drop("the same user logged in elsewhere");
        }
        session.log("logged in as " + source.username);
        session.username = source.username;
        session.displayName = fitToSizeByte(result.displayName());
        session.send(
                displaces
                        ? new LoginReply(Answers.Authentication.SUCCESS_OTHER_DISCONNECTED, "")
                        : new LoginReply(Answers.Authentication.SUCCESS, session.displayName));
    }

    private static void refuse(ClientSession session, String username, Answers.Authentication answer) {
        session.send(new LoginReply(answer, ""));
        session.log("login as " + Sanitiser.quote(username) + ": " + answer);
    }

    void logOut(ClientSession session) {
        online.remove(session.username, session);
    }

    /**
     * Makes a decoded name fit a field with a 1-byte size again. Each byte that was not UTF-8 became a replacement
     * character of three bytes.
     */
    static String fitToSizeByte(String name) {
        return Bytes.utf8(name).size() <= 0xFF ? name : name.replace('\uFFFD', '?');
    }
}

package dgmtap.dominate;

import dgmtap.finding.CommonRules;
import dgmtap.history.MessageHistory;
import dgmtap.reply.PendingRequests;
import dgmtap.simple.Exchange;
import dgmtap.text.Sanitiser;
import java.time.Duration;
import java.util.EnumSet;
import java.util.Set;

/**
 * Checks that START, LOGIN and the reply to it come first and in that order, that the reply is the right one, and that
 * each PING gets a reply.
 */
final class LoginCheck {
    private static final Duration LOGIN_TIMEOUT = Duration.ofSeconds(10);

    /** The specification gives no timeout, so this one is generous. */
    private static final Duration PING_TIMEOUT = Duration.ofSeconds(30);

    private static final int MAX_PENDING_LOGINS = 256;
    private static final Set<Opcode> LOGIN_REPLIES = EnumSet.of(Opcode.SUCCESS, Opcode.FAILURE, Opcode.UPGRADE);
    private static final Set<Opcode> ALLOWED_BEFORE_LOGIN =
            EnumSet.of(Opcode.PING, Opcode.QUEUE, Opcode.CLOSED, Opcode.ERROR, Opcode.REGISTER, Opcode.REJECT);

    /** The versions of the LOGINs that await their reply. Timeouts are left to {@link Exchange#awaitAnswer}. */
    private final PendingRequests<Opcode, Long> pendingVersions = new PendingRequests<>(MAX_PENDING_LOGINS);

    private final MessageHistory<Opcode> history;

    private boolean isGreeted;
    private boolean isLoggedIn;

    /** Whether the client has sent REGISTER, which may be answered as a LOGIN is. */
    private boolean hasRegistered;

    /** Only the first message out of order is reported, since later ones have the same cause. */
    private boolean hasReportedOrder;

    LoginCheck(MessageHistory<Opcode> history) {
        this.history = history;
    }

    void check(Opcode opcode, Exchange message) {
        boolean fromClient = message.origin().isClient();
        hasRegistered |= fromClient && opcode == Opcode.REGISTER;
        if (fromClient ? opcode == Opcode.START || LOGIN_REPLIES.contains(opcode) : opcode == Opcode.LOGIN) {
            message.accuse(
                    CommonRules.OUT_OF_STATE,
                    "opcode",
                    "goes the wrong way: only a " + (fromClient ? "server" : "client") + " sends it");
        } else if (opcode == Opcode.PING && !fromClient) {
            message.awaitAnswer(PING_TIMEOUT);
        } else if (opcode == Opcode.PING) {
            message.answers("PING");
        } else if (opcode == Opcode.START || (opcode == Opcode.QUEUE && !fromClient)) {
            reportOutOfStateIf(isLoggedIn, message, "after the login");
            isGreeted |= opcode == Opcode.START;
        } else if (opcode == Opcode.LOGIN) {
            checkLogin(message);
        } else if (LOGIN_REPLIES.contains(opcode)) {
            checkLoginReply(opcode, message);
        } else if (opcode == Opcode.CLOSED && !fromClient) {
            // A server that is closing down need not let anybody in.
            message.answers("LOGIN");
        } else if (!ALLOWED_BEFORE_LOGIN.contains(opcode)) {
            // A client may send further messages after its LOGIN without waiting for the reply.
            reportOutOfStateIf(
                    !isLoggedIn && !(fromClient && !pendingVersions.isEmpty()), message, "before a successful login");
        }
    }

    private void checkLogin(Exchange login) {
        reportOutOfStateIf(
                !isGreeted || isLoggedIn, login, isLoggedIn ? "after a successful login" : "before the server's START");
        long version = login.fields().number("version");
        if (Integer.reverseBytes((int) version) == DominateProtocol.VERSION) {
            RangeCheck.require(login, "version", DominateProtocol.VERSION, DominateProtocol.VERSION);
        }
        // A server that has yet to send START, or has let the client in already, may ignore the LOGIN.
        if (!isLoggedIn && isGreeted && pendingVersions.isEmpty()) {
            login.awaitAnswer(LOGIN_TIMEOUT);
        }
        pendingVersions.addExcused(Opcode.LOGIN, version);
    }

    private void checkLoginReply(Opcode reply, Exchange message) {
        message.answers("LOGIN");
        Long version = pendingVersions.removeOldest(Opcode.LOGIN);
        reportOutOfStateIf(version == null && !hasRegistered, message, "without a LOGIN to answer");
        if (version != null && !hasRegistered && !hasReportedOrder && message.isTracked()) {
            checkVersion(reply, message, version);
        }
        if (reply == Opcode.SUCCESS) {
            isLoggedIn = true;
            String nickname = message.fields().text("nickname");
            if (nickname.contains(" ")) {
                message.accuse(
                        DominateRules.LOGIN_REPLY,
                        "nickname",
                        "gives the nickname " + Sanitiser.quote(nickname) + ", whose space the server must repair");
            }
            message.nameClient(nickname);
        }
        message.describeClient(isLoggedIn ? "logged in" : "refused");
    }

    private void checkVersion(Opcode reply, Exchange message, long version) {
        boolean isCurrent = version == DominateProtocol.VERSION;
        if (reply == Opcode.SUCCESS && !isCurrent && Integer.reverseBytes((int) version) != DominateProtocol.VERSION) {
            message.report(message.suspect(
                            DominateRules.LOGIN_REPLY,
                            "opcode",
                            "accepts a LOGIN with the version " + version + ", which must get UPGRADE")
                    .comparing("UPGRADE", "SUCCESS")
                    .citing(history.latest(Opcode.LOGIN)));
        } else if (reply == Opcode.UPGRADE && isCurrent) {
            message.accuse(
                    DominateRules.LOGIN_REPLY,
                    "opcode",
                    "refuses the version " + version + ", which is the specification's",
                    history.latest(Opcode.LOGIN));
        }
    }

    private void reportOutOfStateIf(boolean isWrong, Exchange message, String when) {
        if (isWrong && message.isTracked() && !hasReportedOrder) {
            hasReportedOrder = true;
            message.accuse(
                    CommonRules.OUT_OF_STATE,
                    "opcode",
                    "comes " + when,
                    isLoggedIn ? history.latest(Opcode.SUCCESS) : null);
        }
    }
}

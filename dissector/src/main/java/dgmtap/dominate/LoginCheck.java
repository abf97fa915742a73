package dgmtap.dominate;

import dgmtap.finding.CommonRules;
import dgmtap.simple.Exchange;
import java.time.Duration;
import java.util.EnumSet;
import java.util.Set;

/** Checks that START, LOGIN and the reply to it come first and in that order, and that each PING gets a reply. */
final class LoginCheck {
    private static final Duration LOGIN_TIMEOUT = Duration.ofSeconds(10);
    /** The specification gives no timeout, so this one is generous. */
    private static final Duration PING_TIMEOUT = Duration.ofSeconds(30);

    private static final Set<Opcode> LOGIN_REPLIES = EnumSet.of(Opcode.SUCCESS, Opcode.FAILURE, Opcode.UPGRADE);
    private static final Set<Opcode> ALLOWED_BEFORE_LOGIN =
            EnumSet.of(Opcode.PING, Opcode.QUEUE, Opcode.CLOSED, Opcode.ERROR, Opcode.REGISTER, Opcode.REJECT);

    private boolean isGreeted;
    private boolean isLoggedIn;
    private boolean isLoginPending;
    /** Only the first message out of order is reported, since later ones have the same cause. */
    private boolean hasReportedOrder;

    void check(Opcode opcode, Exchange message) {
        boolean fromClient = message.origin().isClient();
        if (fromClient ? opcode == Opcode.START || LOGIN_REPLIES.contains(opcode) : opcode == Opcode.LOGIN) {
            message.accuse(
                    CommonRules.OUT_OF_STATE,
                    "opcode",
                    "goes the wrong way: only a " + (fromClient ? "server" : "client") + " sends it");
        } else if (opcode == Opcode.PING && !fromClient) {
            message.awaitAnswer(PING_TIMEOUT);
        } else if (opcode == Opcode.PING) {
            message.answers("PING");
        } else if (opcode == Opcode.START) {
            reportOutOfStateIf(isLoggedIn, message, "after the login");
            isGreeted = true;
        } else if (opcode == Opcode.LOGIN) {
            reportOutOfStateIf(
                    !isGreeted || isLoggedIn,
                    message,
                    isLoggedIn ? "after a successful login" : "before the server's START");
            isLoginPending = true;
            if (!isLoggedIn) {
                message.awaitAnswer(LOGIN_TIMEOUT);
            }
        } else if (LOGIN_REPLIES.contains(opcode)) {
            checkLoginReply(opcode, message);
        } else if (!ALLOWED_BEFORE_LOGIN.contains(opcode)) {
            // A client may send further messages after its LOGIN without waiting for the reply.
            reportOutOfStateIf(!isLoggedIn && !(fromClient && isLoginPending), message, "before a successful login");
        }
    }

    private void checkLoginReply(Opcode reply, Exchange message) {
        reportOutOfStateIf(!message.answers("LOGIN") && !isLoginPending, message, "without a LOGIN to answer");
        isLoginPending = false;
        if (reply == Opcode.SUCCESS) {
            isLoggedIn = true;
            message.nameClient(message.fields().text("nickname"));
        }
        message.describeClient(isLoggedIn ? "logged in" : "refused");
    }

    private void reportOutOfStateIf(boolean isWrong, Exchange message, String when) {
        if (isWrong && message.isTracked() && !hasReportedOrder) {
            hasReportedOrder = true;
            message.accuse(CommonRules.OUT_OF_STATE, "opcode", "comes " + when);
        }
    }
}

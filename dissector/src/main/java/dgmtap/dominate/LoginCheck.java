package dgmtap.dominate;

import dgmtap.finding.CommonRules;
import dgmtap.simple.Exchange;
import java.time.Duration;
import java.util.EnumSet;
import java.util.Set;

/** START, LOGIN and its answer come first and in that order; and a PING is answered. */
final class LoginCheck {
    private static final Duration TIME_FOR_LOGIN = Duration.ofSeconds(10);
    /** The specification names no time. */
    private static final Duration TIME_FOR_PING = Duration.ofSeconds(30);

    private static final Set<Opcode> ANSWERS = EnumSet.of(Opcode.SUCCESS, Opcode.FAILURE, Opcode.UPGRADE);
    private static final Set<Opcode> AT_ANY_TIME =
            EnumSet.of(Opcode.PING, Opcode.QUEUE, Opcode.CLOSED, Opcode.ERROR, Opcode.REGISTER, Opcode.REJECT);

    private boolean isGreeted;
    private boolean isLoggedIn;
    private boolean isWaiting;
    /** Once the order is broken, what follows is the same fault. */
    private boolean hasObjected;

    void take(Opcode opcode, Exchange message) {
        boolean fromClient = message.origin().isClient();
        if (fromClient ? opcode == Opcode.START || ANSWERS.contains(opcode) : opcode == Opcode.LOGIN) {
            message.accuse(
                    CommonRules.OUT_OF_STATE,
                    "opcode",
                    "goes the wrong way: only a " + (fromClient ? "server" : "client") + " sends it");
        } else if (opcode == Opcode.PING && !fromClient) {
            message.awaitAnswer(TIME_FOR_PING);
        } else if (opcode == Opcode.PING) {
            message.answers("PING");
        } else if (opcode == Opcode.START) {
            objectIf(isLoggedIn, message, "after the login");
            isGreeted = true;
        } else if (opcode == Opcode.LOGIN) {
            objectIf(
                    !isGreeted || isLoggedIn,
                    message,
                    isLoggedIn ? "after a successful login" : "before the server's START");
            isWaiting = true;
            if (!isLoggedIn) {
                message.awaitAnswer(TIME_FOR_LOGIN);
            }
        } else if (ANSWERS.contains(opcode)) {
            answered(opcode, message);
        } else if (!AT_ANY_TIME.contains(opcode)) {
            // A client may send on behind its LOGIN without waiting.
            objectIf(!isLoggedIn && !(fromClient && isWaiting), message, "before a successful login");
        }
    }

    private void answered(Opcode answer, Exchange message) {
        objectIf(!message.answers("LOGIN") && !isWaiting, message, "without a LOGIN to answer");
        isWaiting = false;
        if (answer == Opcode.SUCCESS) {
            isLoggedIn = true;
            message.nameClient(message.fields().text("nickname"));
        }
        message.describeClient(isLoggedIn ? "logged in" : "refused");
    }

    private void objectIf(boolean isWrong, Exchange message, String when) {
        if (isWrong && message.isTracked() && !hasObjected) {
            hasObjected = true;
            message.accuse(CommonRules.OUT_OF_STATE, "opcode", "comes " + when);
        }
    }
}

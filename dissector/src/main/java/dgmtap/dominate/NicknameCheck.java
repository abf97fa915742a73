package dgmtap.dominate;

import dgmtap.finding.Evidence;
import dgmtap.finding.Finding;
import dgmtap.overlap.Period;
import dgmtap.simple.Exchange;
import dgmtap.simple.Origin;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import dgmtap.text.Sanitiser;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Checks that a server does not let two clients be logged on with one nickname at once. */
final class NicknameCheck {
    /** The latest logon with each nickname, across all connections. */
    private final Map<Account, Period> logons;

    private @Nullable Account account;
    private @Nullable Period logon;
    private boolean isLost;

    record Account(Endpoint server, String nickname) {}

    NicknameCheck(Map<Account, Period> logons) {
        this.logons = logons;
    }

    void check(Opcode opcode, Exchange message) {
        boolean fromServer = message.origin().equals(Origin.SERVER);
        if (!message.isTracked() || isLost || !fromServer) {
            return;
        } else if (opcode == Opcode.SUCCESS && logon == null) {
            logOn(message);
        } else if (opcode == Opcode.ENDUSER
                && account != null
                && account.nickname.equals(message.fields().text("nickname"))) {
            leave();
        }
        confirm(message.moment(), message::report);
    }

    private void logOn(Exchange success) {
        account = new Account(success.server(), success.fields().text("nickname"));
        logon = new Period(Evidence.of("the other logon", success.place()));
        Period other = logons.put(account, logon);
        if (other != null) {
            Finding finding = success.suspect(
                    DominateRules.LOGIN_REPLY,
                    "nickname",
                    "lets in " + Sanitiser.quote(account.nickname) + ", who is logged on already: send FAILURE 1");
            Period.suspect(finding, List.of(other, logon));
            Period.suspect(finding, List.of(other, Period.ofDecision(success.moment(), success.moment())));
        }
    }

    void confirm(Moment now, Consumer<Finding> report) {
        if (logon != null) {
            logon.confirm(now, report);
        }
    }

    void leave() {
        isLost = true;
        if (logon != null) {
            logon.end();
            logons.remove(account, logon);
        }
    }
}

package dgmtap.dgmt.check.link;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.wire.DgmtMessage;
import dgmtap.dgmt.wire.KeepAlive;
import dgmtap.dgmt.wire.ServerMessage;
import dgmtap.finding.CommonRules;

/** Whether a message on a server link comes from the side that may send its type. */
public final class DirectionCheck {
    private DirectionCheck() {}

    /** Returns whether it does. If not, the message changes no state. */
    public static boolean check(CheckedMessage checked, DgmtMessage message, boolean fromClient) {
        if (message instanceof KeepAlive && !fromClient) {
            String text = checked.title() + ": only clients send these, and some clients drop the link on one";
            checked.add(checked.finding(DgmtRules.SERVER_KEEP_ALIVE, "", text).blaming(null));
            return false;
        } else if (fromClient == message instanceof ServerMessage) {
            String text =
                    checked.title() + " goes the wrong way: only a " + (fromClient ? "server" : "client") + " sends it";
            checked.addFinding(CommonRules.OUT_OF_STATE, "type", text);
            return false;
        }
        return true;
    }
}

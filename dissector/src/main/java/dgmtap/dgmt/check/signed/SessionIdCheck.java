package dgmtap.dgmt.check.signed;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.state.lobby.Lobby;
import dgmtap.dgmt.state.lobby.Member;
import dgmtap.dgmt.state.peer.LinkEnd;
import dgmtap.field.Value;
import dgmtap.finding.Finding;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Whether a chat or round has the session ID of its lobby. Where no server named that ID, nobody is blamed. */
public final class SessionIdCheck implements SignedMessageCheck {
    @Override
    public void check(CheckedMessage checked, LinkEnd end, @Nullable Member author, @Nullable Lobby lobby) {
        OptionalLong sessionId = checked.decoded().sessionId();
        if (lobby == null || sessionId.isEmpty() || lobby.acceptsSessionId(sessionId.getAsLong())) {
            return;
        }
        long found = sessionId.getAsLong();
        checked.steps().atConclusion(report -> {
            if (lobby.server() != null && checked.isAuthentic()) {
                String message = checked.title() + " does not have the session ID of " + lobby.title()
                        + (Long.reverseBytes(found) == lobby.sessionId() ? ": its bytes are reversed" : "");
                checked.add(finding(checked, lobby, found, message).blaming(culprit(checked, lobby, author, found)));
            }
        });
    }

    private static String culprit(CheckedMessage checked, Lobby lobby, @Nullable Member author, long found) {
        if (checked.isRelayed()) {
            // A relay can play back what its author rightly signed in another lobby.
            return author != null && author.lastSessionId() == found
                    ? checked.author()
                    : checked.author() + " or " + checked.sender();
        }
        boolean mayHaveBeenTold = author != null
                && author.membership() == null
                && !author.hasUsedSession()
                && Long.reverseBytes(found) != lobby.sessionId();
        return mayHaveBeenTold ? checked.author() + " or server" : checked.author();
    }

    private static Finding finding(CheckedMessage checked, Lobby lobby, long found, String message) {
        return checked.finding(DgmtRules.SESSION_ID, "session_id", message)
                .comparing(new Value.Id(lobby.sessionId()).display(), new Value.Id(found).display());
    }
}

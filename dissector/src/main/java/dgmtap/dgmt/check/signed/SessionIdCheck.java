package dgmtap.dgmt.check.signed;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.diagnosis.SessionIdDiagnosis;
import dgmtap.dgmt.state.lobby.Lobby;
import dgmtap.dgmt.state.lobby.LobbyIndex;
import dgmtap.dgmt.state.lobby.Member;
import dgmtap.dgmt.state.peer.LinkEnd;
import dgmtap.field.Value;
import dgmtap.finding.Finding;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Whether a chat or round has the session ID of its lobby. Where no server named that ID, nobody is blamed. */
public final class SessionIdCheck implements SignedMessageCheck {
    private final LobbyIndex lobbies;

    public SessionIdCheck(LobbyIndex lobbies) {
        this.lobbies = lobbies;
    }

    @Override
    public void check(CheckedMessage checked, LinkEnd end, @Nullable Member author, @Nullable Lobby lobby) {
        OptionalLong sessionId = checked.decoded().sessionId();
        if (lobby == null || sessionId.isEmpty() || lobby.acceptsSessionId(sessionId.getAsLong())) {
            return;
        }
        long found = sessionId.getAsLong();
        checked.steps().atConclusion(report -> {
            if (lobby.server() != null
                    && checked.isAuthentic()
                    && isBetweenMembers(end)
                    && !isOfSuccessor(lobby, found)) {
                String message = checked.title() + " does not have the session ID of " + lobby.title()
                        + SessionIdDiagnosis.findSlip(found, lobby)
                                .map(slip -> ": " + slip)
                                .orElse("");
                checked.add(finding(checked, lobby, found, message).blaming(culprit(checked, lobby, author, found)));
            }
        });
    }

    /** If the capture missed a lobby's end, a link of the next lobby with that ID can be taken for one of the old. */
    private boolean isOfSuccessor(Lobby lobby, long sessionId) {
        return lobbies.withSession(sessionId).stream()
                .anyMatch(other -> other.id() == lobby.id() && other.number() > lobby.number());
    }

    /** A player can be in lobbies of two servers with one port and key, so one end alone does not tell the lobby. */
    private static boolean isBetweenMembers(LinkEnd end) {
        return end.likelyMember() != null && end.opposite().likelyMember() != null;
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
                && SessionIdDiagnosis.findSlip(found, lobby).isEmpty();
        return mayHaveBeenTold ? checked.author() + " or server" : checked.author();
    }

    private static Finding finding(CheckedMessage checked, Lobby lobby, long found, String message) {
        return checked.finding(DgmtRules.SESSION_ID, "session_id", message)
                .comparing(new Value.Id(lobby.sessionId()).display(), new Value.Id(found).display())
                .citing(lobby.sessionSource());
    }
}

package dgmtap.dgmt.check;

import dgmtap.dgmt.wire.Decoded;
import dgmtap.field.Value;
import dgmtap.finding.Finding;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Whether a chat or round carries the session ID of its lobby. */
final class SessionCheck {
    private SessionCheck() {}

    static boolean carries(Decoded decoded, long sessionId) {
        return decoded.sessionId().equals(OptionalLong.of(sessionId));
    }

    /** Returns whether the message belongs to the lobby. Where no server named its session ID, nobody is blamed. */
    static boolean check(Exhibit exhibit, Lobby lobby, @Nullable Member author, long found, SignatureCheck signature) {
        if (author != null && !exhibit.isRelayed()) {
            author.lastSessionId = found;
            author.hasUsedSession |= found == lobby.sessionId();
        }
        if (found == lobby.sessionId() || lobby.hasSplitSession) {
            return true;
        }
        exhibit.hearing().atConclusion(report -> {
            if (lobby.server() != null && signature.isAuthentic()) {
                String message = exhibit.title() + " does not have the session ID of " + lobby.title()
                        + (Long.reverseBytes(found) == lobby.sessionId() ? ": its bytes are reversed" : "");

                exhibit.add(finding(exhibit, lobby, found, message).blaming(culprit(exhibit, lobby, author, found)));
            }
        });
        return false;
    }

    private static String culprit(Exhibit exhibit, Lobby lobby, @Nullable Member author, long found) {
        if (exhibit.isRelayed()) {
            // A relay can play back what its author rightly signed in another lobby.
            return author != null && author.lastSessionId == found
                    ? exhibit.author()
                    : exhibit.author() + " or " + exhibit.sender();
        }
        boolean mayHaveBeenTold = author != null
                && author.seat() == null
                && !author.hasUsedSession
                && Long.reverseBytes(found) != lobby.sessionId();
        return mayHaveBeenTold ? exhibit.author() + " or server" : exhibit.author();
    }

    /** The server gave a joiner another ID than those already there. Their messages then differ through no fault. */
    static void reportSplit(Exhibit exhibit, Lobby lobby, long found) {
        lobby.hasSplitSession = true;
        String message = exhibit.sender() + " gives " + exhibit.recipient()
                + " another session ID than the other members of " + lobby.title();
        exhibit.add(finding(exhibit, lobby, found, message));
    }

    private static Finding finding(Exhibit exhibit, Lobby lobby, long found, String message) {
        return exhibit.finding(DgmtRules.SESSION_ID, "session_id", message)
                .comparing(new Value.Id(lobby.sessionId()).display(), new Value.Id(found).display());
    }
}

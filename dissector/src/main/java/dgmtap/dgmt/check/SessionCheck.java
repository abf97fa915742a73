package dgmtap.dgmt.check;

import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.PeerMessage.ChatSend;
import dgmtap.dgmt.wire.PeerMessage.Round;
import dgmtap.field.Value;
import dgmtap.finding.Finding;
import java.util.OptionalLong;

/** Whether a chat or round carries the session ID of its lobby. */
final class SessionCheck {
    private SessionCheck() {}

    /** Empty for a message that has none. */
    static OptionalLong sessionId(Decoded decoded) {
        if (decoded.message() instanceof Round round) {
            return OptionalLong.of(round.sessionId());
        }
        return decoded.message() instanceof ChatSend chat && !decoded.revision().isLegacy()
                ? OptionalLong.of(chat.sessionId())
                : OptionalLong.empty();
    }

    static boolean carries(Decoded decoded, long sessionId) {
        return sessionId(decoded).equals(OptionalLong.of(sessionId));
    }

    /** Returns whether the message belongs to the lobby. Where no server named its session ID, nobody is blamed. */
    static boolean check(Exhibit exhibit, Lobby lobby, long found, SignatureCheck signature) {
        if (found == lobby.sessionId() || lobby.hasSplitSession) {
            return true;
        }
        exhibit.hearing().atConclusion(report -> {
            if (lobby.server() != null && signature.isAuthentic()) {
                String message = exhibit.title() + " does not have the session ID of " + lobby.title()
                        + (Long.reverseBytes(found) == lobby.sessionId() ? ": its bytes are reversed" : "");
                // A relay can play back what its author rightly signed in another lobby.
                exhibit.add(finding(exhibit, lobby, found, message).blaming(exhibit.sender()));
            }
        });
        return false;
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

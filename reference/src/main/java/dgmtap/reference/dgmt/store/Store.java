package dgmtap.reference.dgmt.store;

import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.PlayerResult;
import dgmtap.dgmt.wire.Secrets;
import java.util.Map;

/**
 * Keeps the server's accounts and game results. Its methods may be slow, may be called from several threads at once,
 * and throw {@link StoreException} if the storage fails.
 */
public interface Store {
    /** Adds an account. Returns false, and changes nothing, if the username is taken. */
    boolean register(Secrets account);

    /** Checks a password. The answer is SUCCESS, BAD_PASSWORD or UNKNOWN_USERNAME. */
    Authentication authenticate(String username, String password);

    /** Adds one player's report of a game. Reports that contradict each other are all kept. */
    void record(GameReport report);

    /** The display name is empty unless the answer is a success. */
    record Authentication(Answers.Authentication answer, String displayName) {
        static Authentication of(boolean passwordMatches, String displayName) {
            return passwordMatches
                    ? new Authentication(Answers.Authentication.SUCCESS, displayName)
                    : refused(Answers.Authentication.BAD_PASSWORD);
        }

        public static Authentication refused(Answers.Authentication answer) {
            return new Authentication(answer, "");
        }
    }

    /** One player's GAME_END, with usernames in place of peer IDs. */
    record GameReport(
            long sessionId, int gameNumber, String lobbyName, String reporter, Map<String, PlayerResult> results) {}
}

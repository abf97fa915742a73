package dgmtap.reference.dgmt.store;

import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.PlayerResult;
import dgmtap.dgmt.wire.Secrets;
import java.util.Map;

/** Calls may be slow, and come from several threads. They throw {@link StoreException} if the storage fails. */
public interface Store {
    /** Returns false if the name is taken. Once it returns true, the account is kept for good. */
    boolean register(Secrets account);

    Authentication authenticate(String username, String password);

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

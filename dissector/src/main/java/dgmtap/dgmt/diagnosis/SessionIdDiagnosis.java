package dgmtap.dgmt.diagnosis;

import dgmtap.dgmt.state.lobby.Lobby;
import java.util.Optional;

/** Looks for the slip that turns a lobby's session ID into the one that a peer sent. */
public final class SessionIdDiagnosis {
    private SessionIdDiagnosis() {}

    /** Returns the slip and its remedy, in words. */
    public static Optional<String> findSlip(long found, Lobby lobby) {
        long right = lobby.sessionId();
        String keepAll = "; keep all 8 bytes, in a 64-bit integer";
        if (found == 0) {
            return Optional.of("it is zero; copy it from LOBBY_CREATION or JOINED_LOBBY");
        } else if (found == Long.reverseBytes(right)) {
            return Optional.of("its bytes are reversed");
        } else if (found == (int) right || found == Integer.toUnsignedLong((int) right)) {
            return Optional.of("it has only the low 32 bits" + keepAll);
        } else if (found == right >>> Integer.SIZE || found == (right >>> Integer.SIZE) << Integer.SIZE) {
            return Optional.of("it has only the high 32 bits" + keepAll);
        } else if (found == Long.rotateLeft(right, Integer.SIZE)) {
            return Optional.of("its two halves are swapped; send the high 32 bits first");
        } else if (found == lobby.id()) {
            return Optional.of("it has the lobby ID in its place");
        }
        return found == (long) (double) right
                ? Optional.of("it was rounded to a floating-point number" + keepAll)
                : Optional.empty();
    }
}

package dgmtap.screen.play;

import dgmtap.protocol.Grid;
import dgmtap.protocol.Insight;
import java.util.List;
import java.util.Optional;

/**
 * What the play screen needs from a game that a person plays. All methods are called on the display's thread, and must
 * return promptly.
 */
public interface GameControls {
    /** What the player can do with the falling piece. */
    enum Button {
        LEFT,
        RIGHT,
        TURN,
        TURN_BACK,
        DOWN,
        DROP
    }

    /** Returns all boards, the player's own first; none before the game begins. */
    List<Insight.Snapshot> boards();

    /** Returns the piece after the one that is falling, if it is known. */
    Optional<Grid> nextPiece();

    /** Returns the chat, oldest first. Notices are lines without an author. */
    List<Insight.Chat> chat();

    boolean isOver();

    void press(Button button);

    /** Sends a chat line. Returns empty if it was sent, or else the reason for the user. */
    Optional<String> say(String text);
}

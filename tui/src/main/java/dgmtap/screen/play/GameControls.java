package dgmtap.screen.play;

import dgmtap.protocol.Grid;
import dgmtap.protocol.Insight;
import java.util.List;
import java.util.Optional;

/** A game that a person plays. Every method returns at once. */
public interface GameControls {
    enum Button {
        LEFT,
        RIGHT,
        TURN,
        TURN_BACK,
        DOWN,
        DROP
    }

    /** The player's own comes first. There are none before the game begins. */
    List<Insight.Snapshot> boards();

    /** The piece after the one that is falling. */
    Optional<Grid> nextPiece();

    /** Chat, and news without an author. */
    List<Insight.Chat> chat();

    boolean isOver();

    void press(Button button);

    /** Returns why it cannot be sent, if it cannot. */
    Optional<String> say(String text);
}

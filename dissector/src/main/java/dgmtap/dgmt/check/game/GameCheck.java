package dgmtap.dgmt.check.game;

import dgmtap.dgmt.state.game.Game;
import dgmtap.protocol.Report;

/** A check of a whole game. One instance serves all games, on the analysis thread. */
public interface GameCheck {
    /** Reports any findings. It is called when the last link that carried the game's rounds has ended or moved on. */
    void check(Game game, Report report);
}

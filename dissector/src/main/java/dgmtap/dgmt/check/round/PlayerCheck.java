package dgmtap.dgmt.check.round;

import dgmtap.dgmt.state.game.Player;
import dgmtap.protocol.Report;

/** A check of all the rounds that one player sent in one game. One instance serves all, on the analysis thread. */
public interface PlayerCheck {
    /** Reports any findings. It is called once: when a stream with enough of the player's rounds first ends. */
    void check(Player player, Report report);
}

package dgmtap.reference.dgmt.generate;

import dgmtap.dgmt.wire.Revision;
import dgmtap.reference.dgmt.peer.context.PeerSettings;

/**
 * The traffic to make.
 *
 * @param style of all players; its misbehaviour is that of each game's second player alone
 * @param full whether to add what a plain game lacks: a lobby password, a guest who is kicked, and keep-alives
 */
public record Scenario(
        Revision revision, int games, int players, PeerSettings.PlayStyle style, boolean full, long seed) {
    public static final int MAX_PLAYERS = 8;
}

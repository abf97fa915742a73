package dgmtap.reference.dgmt.generate;

import dgmtap.dgmt.wire.Revision;
import dgmtap.reference.dgmt.peer.context.PeerSettings;

/**
 * The DGMT traffic to generate.
 *
 * @param players in each game
 * @param style how all players play; only the second player of each game makes its fault
 * @param full whether to add what a plain game lacks: a lobby password, a member who is kicked, and keep-alives
 * @param seed decides every random choice
 */
public record Scenario(
        Revision revision, int games, int players, PeerSettings.PlayStyle style, boolean full, long seed) {
    public static final int MAX_PLAYERS = 8;
}

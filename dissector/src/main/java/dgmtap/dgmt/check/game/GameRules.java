package dgmtap.dgmt.check.game;

import static dgmtap.finding.Severity.ERROR;
import static dgmtap.finding.Severity.WARNING;

import dgmtap.finding.Rule;
import java.util.List;

/** The finding codes for a game's players, pieces and results that {@code DgmtRules} does not have. */
public final class GameRules {
    public static final Rule UNKNOWN_PLAYER = new Rule(
            "unknown-player",
            ERROR,
            "3.12, 3.15, 4.3",
            "The peer IDs in LOADED_GAME, in GAME_END and beside round hashes are those of the game's players.",
            "Send the peer IDs that the server announced, rather than positions in a list of your own.");
    public static final Rule PIECE_OFFSET = new Rule(
            "piece-offset",
            ERROR,
            "3.14",
            "The offset of NEW_PIECES and GIVE_NEW_PIECES is the number of the first piece, and the server does not"
                    + " jump over a piece that a player needs.",
            "Count pieces from 0 in each game, those of LOAD_GAME included, and send the number big-endian.");
    public static final Rule ROUNDS_MISSING = new Rule(
            "rounds-missing",
            WARNING,
            "4.3",
            "A player sends a ROUND every 100 ms from BEGIN_GAME on, until it loses, reports the results or leaves."
                    + " This one sent none for over 5 s, in which another player sent 50 or more.",
            "Send a ROUND to every peer in each round, even when it has no moves.");
    public static final Rule INVALID_RESULTS = new Rule(
            "invalid-results",
            WARNING,
            "3.15",
            "GAME_END lists each player once, with a rank from 1 to the number of players, or 0. One who has left may"
                    + " be left out, and players may share a rank.",
            "List every player, yourself included. Give the winner rank 1, and rank 0 where you cannot tell.");
    public static final Rule WRONG_SCORE = new Rule(
            "wrong-score",
            WARNING,
            "3.15",
            "A score in GAME_END is the number of rows that the player's moves cleared. It may leave out the last"
                    + " rounds, if the reporter may not have had them yet.",
            "Replay each player's moves, and score one point for each row cleared.");

    public static final List<Rule> ALL =
            List.of(UNKNOWN_PLAYER, PIECE_OFFSET, ROUNDS_MISSING, INVALID_RESULTS, WRONG_SCORE);

    private GameRules() {}
}

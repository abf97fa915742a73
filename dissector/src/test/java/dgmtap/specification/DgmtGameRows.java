package dgmtap.specification;

import static dgmtap.specification.RuleRow.enforced;
import static dgmtap.specification.RuleRow.unenforced;

import java.util.List;

/** DGMT's rules for the start and end of a game, rounds, boards and round hashes. */
final class DgmtGameRows {
    static final List<RuleRow> ALL = List.of(
            enforced("3.11", "Only the creator of a lobby starts a game.", "out-of-state", "should-refuse"),
            enforced(
                    "3.11",
                    "The server answers START_GAME with GAME_STARTING, or goes straight on to LOAD_GAME.",
                    "no-reply"),
            enforced("3.11", "After a start, every member of the lobby is sent LOAD_GAME.", "no-reply"),
            enforced("3.12", "Only members of a lobby are sent LOAD_GAME.", "out-of-state"),
            enforced("3.12, 3.14", "A piece ID is 0 to 6.", "malformed"),
            enforced(
                    "3.12",
                    "A client answers LOAD_GAME with LOADED_GAME, and sends that at no other time.",
                    "no-reply",
                    "out-of-state"),
            enforced(
                    "3.12",
                    "The answer in LOADED_GAME is 0, or 1 with a list of peers.",
                    "malformed",
                    "trailing-bytes"),
            enforced("3.12", "The peers that a client cannot reach are other members of its lobby.", "unknown-player"),
            unenforced(
                    "3.12",
                    "A client answers 0 only once it is connected to all peers.",
                    "The capture may lack a link, and a peer may be reached through a relay."),
            enforced(
                    "3.13",
                    "The server begins a game once, and only after every connected player has loaded it.",
                    "out-of-state"),
            enforced("3.13", "Once all have loaded, every player is sent BEGIN_GAME.", "no-reply"),
            enforced("3.14", "A piece number stands for the same piece for every player.", "piece-conflict"),
            enforced("3.14", "New pieces are sent to every player.", "no-reply"),
            enforced(
                    "3.14",
                    "An offset is the number of the first piece that is sent or asked for.",
                    "piece-offset",
                    "piece-conflict"),
            enforced("3.14", "A client asks for pieces only once a game has been loaded.", "out-of-state"),
            unenforced(
                    "3.14",
                    "The server reacts to GIVE_NEW_PIECES as it sees fit.",
                    "Every reaction is lawful, and so is none."),
            enforced("3.15", "A client reports results only for a game that has begun.", "out-of-state"),
            unenforced(
                    "3.15",
                    "A client sends GAME_END when the game finishes.",
                    "No message marks the end of a game, so the game may still be running."),
            enforced(
                    "3.15", "The results list each player once, and nobody else.", "invalid-results", "unknown-player"),
            enforced("3.15", "A rank is a place among the players, or 0 if it is not known.", "invalid-results"),
            enforced("3.15", "All players report the same ranks and scores.", "results-conflict"),
            unenforced(
                    "3.15",
                    "Ranks follow the order in which the players lost.",
                    "No message says that a player has lost, and programs differ on when one has."),
            enforced("3.15", "A score is the number of rows that the player cleared.", "wrong-score"),
            enforced("4.3", "A player sends no round before it is sent BEGIN_GAME.", "out-of-state"),
            enforced("4.3", "A player sends a ROUND for each round of the game.", "rounds-missing", "round-sequence"),
            unenforced(
                    "4.3",
                    "Each round goes to every other player.",
                    "A round that is missing on one link may have been relayed on links that the capture lacks."),
            enforced("4.3", "Rounds come every 100 ms.", "round-timing"),
            enforced("4.3", "A game starts at round 0, and the round number grows by 1.", "round-sequence"),
            enforced("4.3", "A player sends everyone the same Round Data for a round.", "equivocation"),
            enforced("4.3", "A game starts with piece 0, and the piece number grows by 1.", "piece-sequence"),
            enforced("4.3", "A move uses a piece that the server has dealt.", "piece-not-dealt"),
            enforced(
                    "4.3",
                    "X is 0 to 9 from the left, Y is 0 to 19 from the bottom, and orientations count clockwise.",
                    "illegal-move"),
            enforced(
                    "4.3",
                    "A piece lies within the columns, overlaps nothing and rests on something.",
                    "illegal-move",
                    "board-lost"),
            unenforced(
                    "4.3",
                    "In 1.1, a move has the time in milliseconds at which it was made.",
                    "The specification does not say from when that time counts."),
            enforced("4.3", "A round lists a hash for each player.", "round-hashes-missing", "round-hash-unfilled"),
            enforced("4.3", "A round lists hashes only for the players of the game.", "unknown-player"),
            enforced("4.3", "A hash is the SHA-1 of Round Data that the named peer sent.", "round-hash-mismatch"));

    private DgmtGameRows() {}
}

package dgmtap.specification;

import static dgmtap.specification.RuleRow.enforced;
import static dgmtap.specification.RuleRow.unenforced;

import java.util.List;

/** R-Type's rules. */
final class RtypeRows {
    static final List<RuleRow> ALL = List.of(
            enforced("1.1", "A server has at most ten rooms.", "room-limit"),
            enforced("1.2, 3.1.1", "No two clients have the same login.", "login-taken"),
            enforced("1.3, 3.1.3.1", "A room has at most four players.", "room-limit"),
            enforced(
                    "2.2",
                    "A packet is a header of two bytes, and as much data as its size says: at most 254 bytes.",
                    "malformed",
                    "unfinished-frame"),
            enforced(
                    "3.1, 4.5, 4.6",
                    "Game packets go over UDP, except leave, game over and level over. All others go over TCP.",
                    "wrong-transport"),
            enforced(
                    "3.1.1, 4.2",
                    "A server accepts only logins of up to 11 characters that fit the grammar.",
                    "login-grammar"),
            enforced("3.1.1", "Only a client that has logged in is served.", "out-of-state"),
            unenforced(
                    "3.1.2, 4.3.1",
                    "A client sends DISCONNECT before it closes.",
                    "A program that is stopped, or loses its network, closes in the same way."),
            enforced(
                    "3.1.2, 4.3.1",
                    "DISCONNECT ends the session, and names no other login.",
                    "out-of-state",
                    "malformed"),
            enforced("3.1.3.2", "Nobody leaves a room once everyone in it is ready.", "room-state"),
            enforced("3.1.3.5", "Nobody changes their readiness once the game is about to begin.", "room-state"),
            enforced(
                    "3.1.3.5, 4.3.7",
                    "PLAYER_INFO comes only when everyone in the room is ready.",
                    "out-of-state",
                    "room-state"),
            unenforced(
                    "3.1.3.5, 4.3.9",
                    "A game begins once everyone is ready and has sent START.",
                    "A player whom the capture does not show may be holding it up."),
            enforced("3.1.3.6", "The players of a game have different IDs from 0 to 3.", "out-of-range", "player-id"),
            enforced("3.1.3.6", "Each object has an ID of its own, and no bullet has a player's.", "object-id"),
            enforced("3.1.3.6, 4.3.7", "Each player first gets its own port and ID.", "out-of-state", "out-of-range"),
            enforced(
                    "3.1.3.10, 4.3.9",
                    "A client sends START when it has its ID and files, and no sooner.",
                    "no-reply",
                    "out-of-state"),
            enforced(
                    "3.1.3.10, 4.3.9",
                    "The game starts only when every player has sent START.",
                    "out-of-state",
                    "room-state"),
            unenforced(
                    "3.2.2.1, 4.4, 4.5.3",
                    "The server announces the ships, and confirms each move and bullet.",
                    "UDP may lose any of these."),
            unenforced(
                    "3.2.4, 3.2.5, 3.2.6",
                    "Collisions, scores and lives follow the rules of the game.",
                    "The specification gives no sizes, speeds or points."),
            unenforced(
                    "4",
                    "A server answers an incorrect packet with an error.",
                    "Only the sender of that packet is blamed, since the server may be unable to find its end."),
            enforced(
                    "4.1",
                    "The type is 0 to 2, and the header is one that its sender may send.",
                    "unknown-type",
                    "table-form"),
            enforced("4.1.4", "There are at least the listed sub-types.", "extra-sub-type"),
            enforced(
                    "4.2, 4.3",
                    "Each request gets its reply, and an acknowledgement answers a request.",
                    "no-reply",
                    "out-of-state"),
            unenforced(
                    "4.2, 4.3",
                    "An error has one of the listed texts.",
                    "The lists lack refusals that the specification requires, so any text is accepted."),
            enforced("4.3.2", "A room that is in a game is refused.", "room-state"),
            unenforced(
                    "4.3.2",
                    "A JOIN is refused only if the room is full, in a game or unknown.",
                    "The capture need not show all players and rooms."),
            enforced(
                    "4.3.3, 4.3.6",
                    "Only a member of a room can leave it or be ready, and a member is not told that it is none.",
                    "room-state",
                    "room-report"),
            unenforced(
                    "4.3.4",
                    "The list has the available rooms.",
                    "The specification does not say which rooms are available."),
            enforced(
                    "4.3.5",
                    "The list has the logins of the players in the room, separated by zero bytes.",
                    "room-report",
                    "login-grammar",
                    "room-limit"),
            enforced(
                    "4.3.8",
                    "A client answers each offer once. A file is sent if it is wanted, and only then.",
                    "no-reply",
                    "out-of-state"),
            enforced(
                    "4.3.8",
                    "A file has the size that was announced, and ends before the next offer.",
                    "file-size",
                    "out-of-state"),
            enforced(
                    "4.5",
                    "Each game packet has its fields, and begins with a time stamp unless it is SCORING.",
                    "malformed",
                    "trailing-bytes",
                    "byte-order"),
            enforced("4.5.1, 4.5.3", "A client moves, shoots and leaves under its own ID.", "player-id"),
            enforced("4.5.2", "An object is created before it changes.", "unknown-object"),
            enforced("4.5.5, 4.6", "Game over and level over come after a start.", "out-of-state"),
            enforced("5.1", "Time stamps give the order of datagrams.", "time-stamp-order"));

    private RtypeRows() {}
}

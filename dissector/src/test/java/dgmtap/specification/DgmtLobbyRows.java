package dgmtap.specification;

import static dgmtap.specification.RuleRow.enforced;
import static dgmtap.specification.RuleRow.unenforced;

import java.util.List;

/** DGMT's rules for the hello, accounts, lobbies and the server's notices. */
final class DgmtLobbyRows {
    static final List<RuleRow> ALL = List.of(
            enforced("3.1", "The client says hello first, and the server answers it.", "out-of-state", "no-reply"),
            enforced("3.1", "All other messages need a hello that succeeded.", "out-of-state", "should-refuse"),
            unenforced(
                    "3.1",
                    "WRONG_PROTOCOL_VERSION is for a version that the server does not speak.",
                    "A capture does not show which versions a server speaks."),
            enforced(
                    "3.2",
                    "From the server's hello on, a client sends a frame at least every 60 s.",
                    "keep-alive-late"),
            enforced("3.2", "Keep-alives go from the client to the server.", "server-keep-alive"),
            unenforced(
                    "3.2", "The server drops a client that stays silent.", "No time is given by which it must do so."),
            enforced(
                    "3.3, 3.4, 3.5, 3.6, 3.7",
                    "Each request gets one reply, of its own type.",
                    "no-reply",
                    "out-of-state"),
            enforced(
                    "3.3",
                    "The server refuses an invalid username or password, and an email address of over 320 bytes.",
                    "should-refuse"),
            enforced("3.3", "The server refuses a username that exists.", "should-refuse"),
            enforced("3.3", "The server does not call a valid username or password invalid.", "wrongly-refused"),
            unenforced(
                    "3.3",
                    "USERNAME_EXISTS is only for a username that exists.",
                    "A server has accounts that the capture does not show."),
            unenforced(
                    "3.3",
                    "INVALID_EMAIL is only for an invalid address.",
                    "The specification does not say which addresses are valid."),
            enforced(
                    "3.4",
                    "A login succeeds only with the account's password, and gives the account's display name.",
                    "wrong-login"),
            unenforced(
                    "3.4",
                    "A login succeeds only for a user who exists.",
                    "The user may have been created on a connection that the capture does not show."),
            enforced(
                    "3.4",
                    "The server does not call a user unknown who exists, or the right password bad.",
                    "wrongly-refused"),
            unenforced("3.4", "TOO_MANY_TRIES follows too many tries.", "The server chooses how many that is."),
            unenforced(
                    "3.4",
                    "Answer 4 means that another login of the user was disconnected.",
                    "That login may be on a connection that the capture does not show."),
            enforced(
                    "3.5, 3.6, 3.7",
                    "Lobbies are created, listed and joined only after a login.",
                    "out-of-state",
                    "should-refuse"),
            enforced(
                    "3.5, 3.7",
                    "In 1.2, a client that is in a lobby creates and joins no other.",
                    "out-of-state",
                    "should-refuse"),
            enforced(
                    "3.5",
                    "The server refuses an invalid lobby password, and in 1.2 a limit of 0 players.",
                    "should-refuse"),
            enforced("3.5", "The server does not call a valid or absent lobby password invalid.", "wrongly-refused"),
            unenforced(
                    "3.5",
                    "NOT_ENOUGH_RIGHTS and INVALID_PLAYER_COUNT are given only where they apply.",
                    "The server chooses who has the right, and which limits it allows."),
            enforced("3.5", "Open lobbies have different IDs.", "duplicate-id"),
            enforced("3.5", "In 1.1, a refused lobby has the ID 0.", "reply-mismatch"),
            enforced("3.5", "A session ID cannot be predicted.", "session-id-predictable"),
            enforced("3.6", "The list has each available lobby once.", "reply-mismatch", "duplicate-id"),
            enforced(
                    "3.6",
                    "An entry has the lobby's name, player count, limit, password flag and creator.",
                    "reply-mismatch"),
            unenforced(
                    "3.6",
                    "The list has no lobby that has closed.",
                    "No message says that a lobby has closed, and an unseen client may have opened one with its ID."),
            enforced("3.7", "JOIN_LOBBY has the client's address in network byte order.", "address-reversed"),
            unenforced(
                    "3.5, 3.7",
                    "A client listens on the port that it names.",
                    "Address translation or a firewall can make a port that is open look closed."),
            enforced(
                    "3.7",
                    "The server admits nobody to a full lobby, or without the lobby's password.",
                    "wrongly-admitted"),
            enforced("3.7", "WRONG_PASSWORD and LOBBY_FULL are given only where they are true.", "wrongly-refused"),
            enforced("3.7", "JOINED_LOBBY has the lobby's ID, name, limit and creator.", "reply-mismatch"),
            enforced("3.7", "All members get the lobby's session ID.", "session-id"),
            enforced("3.7", "The members of a lobby have different peer IDs.", "duplicate-id"),
            enforced("3.7", "JOINED_LOBBY lists those who are present, and nobody else.", "reply-mismatch"),
            enforced(
                    "3.7, 3.10",
                    "A member is described with its peer ID, display name, address, port and key.",
                    "reply-mismatch"),
            enforced("3.8, 3.9", "Only a client that is in a lobby leaves or kicks.", "out-of-state"),
            enforced("3.8, 3.9", "A leave and a kick are answered by UPDATE_CLIENT_STATUS.", "no-reply"),
            enforced("3.9", "Only the creator kicks.", "out-of-state", "should-refuse"),
            enforced("3.9", "The member who is named is the one who is kicked.", "reply-mismatch"),
            enforced(
                    "3.10",
                    "Every member is told of a join, a leave and a kick, including the one who leaves or is kicked.",
                    "no-reply"),
            enforced("3.10", "Notices go only to members.", "out-of-state"),
            enforced(
                    "3.10",
                    "A notice has the lobby's ID, is about a member, and has status 1 for a leave and 2 for a kick.",
                    "reply-mismatch"));

    private DgmtLobbyRows() {}
}

package dgmtap.specification;

import static dgmtap.specification.RuleRow.enforced;
import static dgmtap.specification.RuleRow.unenforced;

import java.util.List;

/** Dominate's rules. Its sections have no numbers, so the page keeps the order of this list. */
final class DominateRows {
    static final List<RuleRow> ALL = List.of(
            unenforced(
                    "Approval",
                    "A client needs the approval of the server's maintainer.",
                    "Approval is not on the wire."),
            enforced(
                    "Format",
                    "A message is a count and that many elements, the opcode included.",
                    "malformed",
                    "unfinished-frame"),
            enforced(
                    "Format",
                    "An element is numeric, a string or binary, and numbers and lengths are big-endian.",
                    "malformed"),
            enforced(
                    "Format",
                    "A string has one byte for each character, and ends with a zero that its length counts.",
                    "malformed"),
            enforced("Format", "The first element is one of the 61 opcodes.", "malformed", "unknown-type"),
            enforced(
                    "Format",
                    "A message has the parameters that its section lists, with their types.",
                    "malformed",
                    "trailing-bytes"),
            unenforced(
                    "Format",
                    "The parameters of other messages, such as JOIN and MOVE, are right.",
                    "The specification does not give them."),
            enforced("START", "START comes first, then LOGIN, and other messages only after SUCCESS.", "out-of-state"),
            enforced("LOGIN", "LOGIN gets SUCCESS, FAILURE or UPGRADE.", "no-reply", "out-of-state"),
            unenforced(
                    "LOGIN",
                    "The name is registered, the password is right, and the user is not banned.",
                    "The accounts are not on the wire."),
            enforced(
                    "UPGRADE",
                    "UPGRADE answers a version other than 2, and such a version never gets SUCCESS.",
                    "login-reply"),
            enforced("SUCCESS", "The server repairs a nickname that has spaces.", "login-reply"),
            enforced("SUCCESS", "The initialisation ends with the client's own NEWUSER.", "no-reply"),
            enforced("FAILURE", "The reason is 0 to 5.", "out-of-range"),
            enforced("FAILURE", "A nickname that is logged on already is refused.", "login-reply"),
            enforced("PING", "A client answers PING.", "no-reply"),
            unenforced(
                    "CLOSED",
                    "A client should disconnect, and can start no new games.",
                    "It is advice, and the request for a new game is not specified."),
            enforced(
                    "QUEUE",
                    "Only a client that has not logged on is queued, at a position that is not negative.",
                    "out-of-state",
                    "out-of-range"),
            enforced("NEWUSER", "A user is announced once for each logon.", "announced-twice"),
            enforced("NEWUSER", "A user is announced before USER, ENDUSER or chat names them.", "unknown-reference"),
            enforced("USER", "A user plays or watches, but not both.", "game-contradiction"),
            enforced("USER", "A valid game ID is that of an existing game.", "unknown-reference"),
            enforced(
                    "ENDUSER", "No USER or second ENDUSER follows for a user who has logged off.", "unknown-reference"),
            unenforced(
                    "NEWUSER, GAME",
                    "Each client hears of each change to a user or a game.",
                    "A change that no message shows leaves no trace."),
            enforced("NEWGAME", "A game's ID is unique.", "announced-twice"),
            enforced("NEWGAME", "The action on a timeout is 0 to 2.", "out-of-range"),
            unenforced(
                    "NEWGAME",
                    "The server admits players by the game's options.",
                    "The request to join is not specified."),
            enforced("GAME, ENDGAME", "The game has been announced, and has not been removed.", "unknown-reference"),
            enforced("MASK", "The type is friend or enemy.", "out-of-range"),
            enforced("Game communication", "A game has up to six players, numbered 0 to 5.", "out-of-range"),
            enforced("WATCH", "A client watches an announced game.", "unknown-reference"),
            enforced("PART", "A client sends PART before it watches another game.", "out-of-state"),
            enforced(
                    "PLAYER",
                    "A turn, an exchange or a win belongs to a player who was announced and has not left.",
                    "unknown-reference"),
            enforced(
                    "COUNTRY",
                    "The country is on the map. Its owner is a player, unless the map is blind.",
                    "unknown-reference",
                    "out-of-range"),
            unenforced(
                    "INIT, DECIDE, MORE, PLACE, TAKE, EXCHANGE",
                    "The player should reply.",
                    "A player may let the turn's clock run out."),
            enforced("DECIDE", "It begins a turn in a game that is not place-before-attack.", "game-option"),
            enforced(
                    "ATTACK",
                    "It has one to three dice, and goes from a country of the map to a neighbour.",
                    "out-of-range",
                    "unknown-reference",
                    "game-contradiction"),
            enforced("DEFEND, DICE", "They follow an ATTACK.", "out-of-state"),
            enforced(
                    "DICE",
                    "Each die shows 1 to 6. The attacker's dice and the two players are those of the ATTACK.",
                    "out-of-range",
                    "game-contradiction"),
            enforced("TAKE", "It is about the countries of the last ATTACK.", "game-contradiction"),
            enforced(
                    "CARD", "A card is 0 to 3, and a player holds at most five.", "out-of-range", "game-contradiction"),
            unenforced(
                    "CARD",
                    "An exchange is of a set of three cards, with at most one wildcard.",
                    "The client's EXCHANGE is not specified."),
            enforced("SLOT", "A slot is 0 to 4, and is marked personal by 1 or popular by 0.", "out-of-range"),
            enforced("STARTMAP", "The source is world, europe or africa.", "out-of-range"),
            unenforced("STARTMAP", "The index describes the borders.", "Its syntax is not specified."),
            enforced("STARTMAP, ENDMAP", "The parts of a map come between these two.", "out-of-state"),
            enforced(
                    "CONTINENTMAP, COUNTRYMAP",
                    "Each continent and each country has an ID of its own.",
                    "announced-twice"),
            enforced("COUNTRYMAP", "Its continent has been sent.", "unknown-reference"),
            enforced(
                    "NEIGHBOURMAP",
                    "It joins two different countries of the map.",
                    "unknown-reference",
                    "game-contradiction"));

    private DominateRows() {}
}

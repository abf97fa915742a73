package dgmtap.dgmt.check;

import static dgmtap.finding.Severity.ERROR;
import static dgmtap.finding.Severity.NOTE;
import static dgmtap.finding.Severity.WARNING;

import dgmtap.dgmt.crypto.VerifyingKey;
import dgmtap.dgmt.wire.PeerMessage;
import dgmtap.finding.Rule;
import dgmtap.finding.Severity;
import dgmtap.text.Words;
import java.util.ArrayList;
import java.util.List;

/** The finding codes of DGMT. The explain command and the page of findings are both made from these. */
public final class DgmtRules {
    private static final List<Rule> ALL = new ArrayList<>();

    public static final Rule REVISION_MISMATCH = rule(
            "revision-mismatch",
            ERROR,
            "3.1",
            "Messages have the layout of the revision that the hello announced. This one fails under it, and decodes"
                    + " under another.",
            "Send the layout of the announced revision, or announce the revision that you implement.");
    public static final Rule UNKNOWN_REVISION = rule(
            "unknown-revision",
            WARNING,
            "3.1",
            "The hello announces a version that has a specification. Otherwise messages get a best-effort decode, and"
                    + " their layout and order are not judged.",
            "Announce 1.2.0.4, as the bytes 01 02 00 04. To have the traffic judged anyway, pass --revision.");
    public static final Rule LAYOUT_GUESSED = rule(
            "layout-guessed",
            NOTE,
            "",
            "A message of an unknown revision fits no known layout, so its fields may be misread.",
            "Trust the bytes (read -x) rather than the fields.");
    public static final Rule TEXT_ENCODING = rule(
            "text-encoding",
            WARNING,
            "1.1",
            "Text is UTF-8.",
            "Name the encoding rather than take the platform's default, and count bytes rather than characters.");
    public static final Rule TURN_ORDER_EXTENSION = rule(
            "turn-order-extension",
            NOTE,
            "3.12",
            "The Java program's LOAD_GAME goes on after the pieces, with a count and the peer IDs in turn order.",
            "To work with it, ignore these bytes as a client, and send them as a server.");
    public static final Rule RELAY_TOO_DEEP = rule(
            "relay-too-deep",
            NOTE,
            "4.5",
            "MESSAGE_FROM is opened to a depth of " + PeerMessage.MessageFrom.MAX_DEPTH
                    + ". What lies deeper is not checked.",
            "Pass a MESSAGE_FROM on as it is, rather than wrap it again at each hop.");

    public static final Rule REPLY_MISMATCH = rule(
            "reply-mismatch",
            ERROR,
            "3.6, 3.7, 3.10",
            "What the server says of a lobby agrees with what it was told: the lobby's ID, name, limit, password and"
                    + " creator, who is there, who left or was kicked, and each member's ID, name and key. Proxies"
                    + " change addresses and ports, so those count only where no proxy can explain them.",
            "Store what the client sent and pass it on unchanged, in network byte order.");
    public static final Rule DUPLICATE_ID = rule(
            "duplicate-id",
            ERROR,
            "3.5, 3.7",
            "Lobby IDs are unique among open lobbies, and peer IDs within a lobby.",
            "Hand out an ID that is free, rather than the current count, which repeats after someone leaves.");
    public static final Rule SHOULD_REFUSE = rule(
            "should-refuse",
            WARNING,
            "3.3, 3.5",
            "The server refuses a username, password, email address or player count that is invalid, a username that"
                    + " is taken, and a request that the client's state does not allow. Passwords can be judged only"
                    + " with --server-key.",
            "Validate the request, and answer with the code for what is wrong.");
    public static final Rule WRONGLY_ADMITTED = rule(
            "wrongly-admitted",
            ERROR,
            "3.7",
            "Nobody joins a lobby that is full, or with the wrong password.",
            "Check the count, the creator included, and the password before adding the client.");
    public static final Rule KEEP_ALIVE_LATE = rule(
            "keep-alive-late",
            WARNING,
            "3.2, 4.4",
            "A client is never silent towards its server, or a peer towards a peer, for more than 60 s.",
            "Send a frame with an empty payload every 30 s.");
    public static final Rule SERVER_KEEP_ALIVE = rule(
            "server-keep-alive",
            NOTE,
            "3.2",
            "The specification has keep-alives from clients only. The C++ program drops a link on which it gets one.",
            "Send none from a server, and ignore them in a client.");

    public static final Rule INVALID_KEY = rule(
            "invalid-key",
            ERROR,
            "2.2",
            "A public key is a usable key of its kind. Signatures under one that is not are unverifiable.",
            "Send the numbers unsigned and big-endian, in the order p, q, g, y, or modulus, exponent.");
    public static final Rule KEY_TOO_LARGE = rule(
            "key-too-large",
            NOTE,
            "",
            "Keys beyond " + Words.number(VerifyingKey.MAX_BITS)
                    + " bits, or with a very long q or exponent, are not used, so their signatures are unverifiable.",
            "Use 1024-bit DSA, as the protocol's programs do.");
    public static final Rule UNDECRYPTABLE = rule(
            "undecryptable",
            ERROR,
            "3.3, 3.4, 3.5",
            "An encrypted field is as long as the server's modulus, and decrypts"
                    + " with RSA-OAEP. Without --server-key only"
                    + " its length is checked.",
            "Use OAEP with SHA-1, MGF1-SHA-1 and an empty label, and read the modulus as unsigned.");
    public static final Rule SERVER_KEY_MISMATCH = rule(
            "server-key-mismatch",
            NOTE,
            "",
            "The key given with --server-key is not the one that this server announced, so nothing is decrypted.",
            "Pass the key that the server had at the time. Some servers make a new one at each start.");

    public static final Rule HANDSHAKE_MISMATCH = rule(
            "handshake-mismatch",
            ERROR,
            "4.1",
            "A handshake names the lobby and the two peers that the server announced, and each step repeats the IDs and"
                    + " challenges of the one before. A peer closes the link on a step that does not.",
            "Keep the fields in their places: the initiator's ID and challenge come first in all three messages."
                    + " Compare each field that you receive.");
    public static final Rule UNKNOWN_PEER = rule(
            "unknown-peer",
            WARNING,
            "4.1",
            "A peer that dials, or that a MESSAGE_FROM names, is one that the server has announced to the lobby.",
            "Check the peer ID that the dialler or the relay sends, and that the server tells every member of a join.");
    public static final Rule WRONG_DIALLER = rule(
            "wrong-dialler",
            ERROR,
            "4",
            "Of two peers, the one that joined last dials in 1.2, and the one that joined first in 1.1.",
            "In 1.2, dial those listed in JOINED_LOBBY, and wait for those named in UPDATE_CLIENT_STATUS.");
    public static final Rule CHALLENGE_REUSE = rule(
            "challenge-reuse",
            WARNING,
            "4.1",
            "A challenge serves one handshake. A repeated one lets a recorded answer be played back.",
            "Draw 8 new random bytes for each connection.");
    public static final Rule LINK_NOT_CLOSED = rule(
            "link-not-closed",
            WARNING,
            "3.10",
            "A peer closes its link to one that has left or been kicked. It is given 5 s.",
            "Close the connection on UPDATE_CLIENT_STATUS.");
    public static final Rule SESSION_ID = rule(
            "session-id",
            ERROR,
            "3.5, 4.2, 4.3",
            "The server gives all members of a lobby one session ID, and their chats and rounds carry it.",
            "Take it from the latest LOBBY_CREATION or JOINED_LOBBY, and send its 8 bytes as they came.");

    public static final Rule SIGNATURE_INVALID = rule(
            "signature-invalid",
            ERROR,
            "4.1, 4.2, 4.3",
            "A signature verifies with the key that its peer gave the server. Where"
                    + " it verifies after a common slip, the"
                    + " finding names the slip.",
            "In 1.2, sign all after the type byte and before Signature Size, with DSA"
                    + " and SHA-1. Use one signer per thread.");
    public static final Rule SIGNATURE_ENCODING = rule(
            "signature-encoding",
            WARNING,
            "4.1",
            "A DSA signature is r then s, 20 bytes each. One in DER, or with a"
                    + " number of another width, counts as valid,"
                    + " but other programs may reject it.",
            "Write r and s unsigned, each padded with leading zeros. In Java, use SHA1withDSAinP1363Format.");
    public static final Rule SIGNATURE_SCOPE = rule(
            "signature-scope",
            WARNING,
            "4.2",
            "A chat's signature covers its length in 1.2, and its text alone in 1.1. The other reading counts as valid,"
                    + " but other programs may reject it.",
            "In 1.2, sign the session ID, the length and the text, as they stand in the frame.");
    public static final Rule NONCE_REUSE = rule(
            "nonce-reuse",
            ERROR,
            "4.1",
            "One DSA key never signs two different messages with the same r. Anyone who sees both can compute the key.",
            "Give the signer a secure random source, and do not seed it again for each message.");

    public static final Rule ROUND_SEQUENCE = rule(
            "round-sequence",
            ERROR,
            "4.3",
            "A game starts at round 0, and on each link the round number grows by 1.",
            "Send a ROUND for every round, with or without moves, and count again from 0 in each game.");
    public static final Rule ROUND_TIMING = rule(
            "round-timing",
            NOTE,
            "4.3",
            "Rounds come every 100 ms. Over 50 rounds or more, this player's pace is off by over a quarter.",
            "Schedule rounds at a fixed rate, rather than sleep after the work of each.");
    public static final Rule EQUIVOCATION = rule(
            "equivocation",
            ERROR,
            "4.3",
            "A peer signs one Round Data for each round, and sends it to everyone.",
            "Build the Round Data once per round, hashes included, and send the same bytes on every link.");
    public static final Rule ROUND_HASH_MISMATCH = rule(
            "round-hash-mismatch",
            ERROR,
            "4.3",
            "A round hash is the SHA-1 of one of the last 600 Round Data of the peer that it names. If the capture may"
                    + " lack one of those, the hash is unverifiable instead.",
            "Hash the bytes from the session ID to the last hash entry, as received, without type byte or signature.");
    public static final Rule ROUND_HASHES_MISSING = rule(
            "round-hashes-missing",
            WARNING,
            "4.3",
            "A ROUND lists a hash for each player. This peer's list is always empty, so it helps to catch no cheat.",
            "List each player with the SHA-1 of the latest Round Data that you have from them.");
    public static final Rule ROUND_HASH_UNFILLED = rule(
            "round-hash-unfilled",
            WARNING,
            "4.3",
            "Twenty zeros stand for a player from whom nothing has come yet. This"
                    + " peer sent them, or no entry, for a player"
                    + " whose rounds it was receiving.",
            "Hash each Round Data that you receive, rather than copy the sender's own entry.");

    public static final Rule PIECE_CONFLICT = rule(
            "piece-conflict",
            ERROR,
            "3.12, 3.14",
            "A piece number stands for one piece, for every player of a game.",
            "Keep one sequence per game, and answer a repeated offset from it rather than draw again.");
    public static final Rule PIECE_NOT_DEALT = rule(
            "piece-not-dealt",
            ERROR,
            "3.14, 4.3",
            "A move uses a piece that the server has dealt.",
            "Ask for pieces in time, and wait for NEW_PIECES when none is left.");
    public static final Rule PIECE_SEQUENCE = rule(
            "piece-sequence",
            ERROR,
            "4.3",
            "A player's first move has piece number 0, and each further move the next number.",
            "Count pieces from 0 in each game, and send each move exactly once.");
    public static final Rule ILLEGAL_MOVE = rule(
            "illegal-move",
            ERROR,
            "4.3",
            "A piece lies within the ten columns, at Y offset 0 to 19, overlaps"
                    + " nothing and rests on something. No penalty"
                    + " could explain this placement.",
            "Give the bottom-left corner of the box that just holds the turned piece, with Y growing upwards.");
    public static final Rule BOARD_LOST = rule(
            "board-lost",
            WARNING,
            "4.3",
            "No known penalty rule explains this player's board, so its replay"
                    + " stops. The move may be legal under a rule"
                    + " of their own.",
            "Agree on a penalty rule with the other programs. To hold a game to one, pass --rules. If the finding says"
                    + " that pieces were sent twice, store each piece at its offset, or have the server send it once"
                    + " (dgmtap server --compat 2011).");
    public static final Rule RESULTS_CONFLICT = rule(
            "results-conflict",
            WARNING,
            "3.15",
            "The players of a game report the same ranks and scores. Rank 0 agrees with any.",
            "Send GAME_END once every player's last round is in, and score one point for each row cleared.");

    private DgmtRules() {}

    public static List<Rule> all() {
        return List.copyOf(ALL);
    }

    /** Returns the rules that a message breaks by itself, whatever its sender was sent before. */
    public static List<Rule> selfEvident() {
        return List.of(
                UNKNOWN_REVISION,
                SIGNATURE_INVALID,
                SIGNATURE_ENCODING,
                SIGNATURE_SCOPE,
                NONCE_REUSE,
                EQUIVOCATION,
                ROUND_HASHES_MISSING);
    }

    private static Rule rule(String code, Severity severity, String section, String statement, String usualFix) {
        Rule rule = new Rule(code, severity, section, statement, usualFix);
        ALL.add(rule);
        return rule;
    }
}

package dgmtap.reference.dgmt.peer.context;

/** One fault that a peer commits on purpose, to test the defences of others. */
public enum PeerFault {
    /** One ROUND has a bit of its signature flipped. */
    BAD_SIGNATURE,
    /** Every ROUND's signature covers the type byte too: a bug rather than a cheat. */
    SIGN_TYPE_BYTE,
    /** One peer gets a ROUND that differs from what the rest get. */
    TWO_FACED_ROUND,
    /** One ROUND has made-up hashes for the other players. */
    WRONG_HASH,
    /** A ROUND that was signed for another session is played back. */
    OLD_SESSION,
    /** One round number is left out. */
    SKIPPED_ROUND,
    /** The first piece is left hanging in the air. */
    ILLEGAL_MOVE,
    /** One move passes over a piece. */
    SKIPPED_PIECE,
    /** One ROUND ends in the middle of a field. */
    MALFORMED_ROUND,
    /** The handshake does not repeat the other peer's challenge or, in 1.1, names another lobby. */
    WRONG_CHALLENGE
}

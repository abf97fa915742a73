package dgmtap.reference.dgmt.probe;

/**
 * What an opponent does in the game, from some round to the end, if its case is picked. They begin far enough apart
 * that a reaction can be put down to one.
 */
enum Trick {
    HASHES("accepts-hashes", 5),
    FORGERY("rejects-bad-signature", 20),
    OLD_SESSION("rejects-old-session", 40),
    /** Last, since a client that does not know the type may die of it. */
    RELAY("accepts-relayed", 60);

    final String caseId;
    final long firstRound;

    Trick(String caseId, long firstRound) {
        this.caseId = caseId;
        this.firstRound = firstRound;
    }
}

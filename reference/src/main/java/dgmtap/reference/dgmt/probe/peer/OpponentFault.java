package dgmtap.reference.dgmt.probe.peer;

/**
 * Something unusual or wrong that one opponent does in the game, from its first round to the end. If the user skips the
 * fault's case, no opponent makes the fault. The first rounds are far enough apart to tell which fault the client
 * reacts to.
 */
enum OpponentFault {
    /** Its rounds list a round hash. That is correct, but some clients cannot read it. */
    HASHES("accepts-hashes", 5),
    /** One bit of each round's signature is flipped. */
    BAD_SIGNATURE("rejects-bad-signature", 20),
    /** Its rounds are correctly signed, but carry another session ID. */
    OLD_SESSION("rejects-old-session", 40),
    /**
     * Its rounds come from the creator, in MESSAGE_FROM. This is last, since a client that does not know the type may
     * crash.
     */
    RELAY("accepts-relayed", 60);

    final String caseId;
    final long firstRound;

    OpponentFault(String caseId, long firstRound) {
        this.caseId = caseId;
        this.firstRound = firstRound;
    }
}

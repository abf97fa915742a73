package dgmtap.dgmt.check;

/** What all connections of one run share. */
record Context(DgmtOptions options, Roster roster, NonceCheck nonces, Verifications verifications) {}

package dgmtap.dgmt.check;

/** A field of a message, by its path. */
record Mention(long messageIndex, String field) {}

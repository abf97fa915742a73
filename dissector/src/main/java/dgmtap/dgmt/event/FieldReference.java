package dgmtap.dgmt.event;

/** A field of an earlier message, by the message's index and the field's path. */
public record FieldReference(long messageIndex, String field) {}

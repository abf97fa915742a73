package dgmtap.dgmt.wire;

/** A frame with an empty payload, which has not even a type byte. */
public record KeepAlive() implements DgmtMessage {
    @Override
    public MessageType type() {
        return MessageType.KEEP_ALIVE;
    }
}

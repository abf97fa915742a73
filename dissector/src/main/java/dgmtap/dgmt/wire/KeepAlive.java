package dgmtap.dgmt.wire;

public record KeepAlive() implements DgmtMessage {
    @Override
    public MessageType type() {
        return MessageType.KEEP_ALIVE;
    }
}

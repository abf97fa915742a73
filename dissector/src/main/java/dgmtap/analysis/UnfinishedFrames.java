package dgmtap.analysis;

import static java.util.Objects.requireNonNullElse;

import dgmtap.stream.Moment;
import java.util.LinkedHashMap;
import java.util.Map;

/** Bounds the memory of the frames that have begun and not ended, over all connections. */
final class UnfinishedFrames {
    private static final long MAX_BYTES = 64 << 20;

    /** The longest silent first. */
    private final Map<FramedConnection, Integer> holders = new LinkedHashMap<>();

    private long byteCount;

    /** Takes a connection that has had an event. */
    void update(FramedConnection connection, Moment moment) {
        byteCount -= holders.isEmpty() ? 0 : requireNonNullElse(holders.remove(connection), 0);
        int held = connection.heldByteCount();
        while (byteCount + held > MAX_BYTES && !holders.isEmpty()) {
            FramedConnection silent = holders.keySet().iterator().next();
            byteCount -= holders.remove(silent);
            silent.abandonFrames(moment);
        }
        if (held > 0) {
            holders.put(connection, held);
            byteCount += held;
        }
    }
}

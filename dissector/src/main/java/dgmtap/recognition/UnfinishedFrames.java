package dgmtap.recognition;

import dgmtap.bounded.LruMap;
import dgmtap.stream.Moment;

/** Limits the total memory that all connections use for incomplete frames. */
final class UnfinishedFrames {
    private static final long MAX_BYTES = 64 << 20;

    /** How many bytes each connection holds. The connection that has been silent longest is evicted first. */
    private final LruMap<FramedConnection, Integer> heldByteCounts =
            new LruMap<>(LruMap.Order.INSERTION, MAX_BYTES, Integer::longValue, (evicted, any) -> abandon(evicted));

    private Moment now = new Moment(0, 0);

    /** Must be called after each event of a connection. Beyond the limit, other connections lose their frames. */
    void update(FramedConnection connection, Moment moment) {
        now = moment;
        if (!heldByteCounts.isEmpty()) {
            heldByteCounts.remove(connection);
        }
        int held = connection.heldByteCount();
        if (held > 0) {
            heldByteCounts.put(connection, held);
        } else {
            heldByteCounts.trimToLimit();
        }
    }

    private void abandon(FramedConnection evicted) {
        evicted.abandonFrames(now);
    }
}

package dgmtap.status;

import org.jspecify.annotations.Nullable;

/**
 * Whom an event concerns, apart from the two ends of its connection. It decides how far a fault of the proxy reaches.
 *
 * @param isPeerLink whether the connection joins two players, rather than a client and its server
 * @param lobby the number of the lobby that the connection belongs to, which is unique in the run; null if it belongs
 *     to none, or if that is not known
 * @param isRelayed whether the event is a message that passes on somebody else's bytes
 */
public record EventScope(boolean isPeerLink, @Nullable Long lobby, boolean isRelayed) {
    /** The scope in a protocol whose clients know of each other only what the server tells them. */
    public static final EventScope CLIENT_AND_SERVER = new EventScope(false, null, false);

    /** Implemented by a judgement that knows the scope of its event. */
    public interface Source {
        /** Returns the scope. Call it only after the judgement has been started. */
        EventScope scope();
    }
}

package dgmtap.status;

import dgmtap.stream.Connection;
import org.jspecify.annotations.Nullable;

/**
 * How one connection stands, after all of its frames that have been inspected.
 *
 * @param clientName what findings call the initiator
 * @param datagramPortField the path of the field in which the server's latest TCP frame named a UDP port for this
 *     connection; null if that frame named none
 */
public record ConnectionStatus(String clientName, @Nullable String datagramPortField) {
    /** An inspector that can say how its connections stand. It is asked on the thread that feeds it. */
    public interface Source {
        /** Null if it has not seen the connection, or the connection has ended. */
        @Nullable
        ConnectionStatus statusOf(Connection connection);
    }
}

package dgmtap.status;

import dgmtap.stream.Connection;
import org.jspecify.annotations.Nullable;

/**
 * The state of one connection after all of its frames that have been inspected.
 *
 * @param clientName the initiator's name in findings
 * @param datagramPortField the path of the field in which the server's latest TCP frame named a UDP port for this
 *     connection; null if that frame named none
 */
public record ConnectionStatus(String clientName, @Nullable String datagramPortField) {
    /**
     * Implemented by an inspector that can report the status of its connections. Call it on the thread that feeds it.
     */
    public interface Source {
        /** Returns the status, or null if the inspector has not seen the connection or the connection has ended. */
        @Nullable
        ConnectionStatus statusOf(Connection connection);
    }
}

package dgmtap.finding;

import dgmtap.stream.Moment;
import org.jspecify.annotations.Nullable;

/**
 * Where in the traffic a finding lies.
 *
 * @param moment the packet and its time
 * @param connection the connection's number; null if the finding is about the capture as a whole
 * @param messageIndex the message's index, from 1; null if the finding is not about one message
 */
public record Place(
        Moment moment, @Nullable Long connection, @Nullable Long messageIndex) {}

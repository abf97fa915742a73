package dgmtap.finding;

import dgmtap.stream.Moment;
import org.jspecify.annotations.Nullable;

/**
 * Where in the traffic a finding lies.
 *
 * @param messageIndex null if it is not about one message
 */
public record Place(
        Moment moment, @Nullable Long connection, @Nullable Long messageIndex) {}

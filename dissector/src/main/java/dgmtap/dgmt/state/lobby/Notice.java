package dgmtap.dgmt.state.lobby;

import dgmtap.dgmt.wire.Answers;
import dgmtap.finding.Place;
import dgmtap.stream.Moment;
import org.jspecify.annotations.Nullable;

/**
 * An UPDATE_CLIENT_STATUS that one client received.
 *
 * @param subject the member that it is about; null if the client knew nobody under its peer ID
 */
public record Notice(Answers.Status status, @Nullable Member subject, Place place) {
    public Moment moment() {
        return place.moment();
    }
}

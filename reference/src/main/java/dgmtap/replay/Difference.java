package dgmtap.replay;

import dgmtap.replay.compare.Comparison;
import dgmtap.stream.Moment;
import java.util.List;

/**
 * One way in which the server did not act as in the recording. Its texts may quote the wire.
 *
 * @param moment the recorded packet that it is about; for what the recording lacks, the last one that had been played
 * @param connection the number of the recorded connection
 * @param type the type of the message; empty if it is about none
 * @param message what happened, as a sentence without a full stop
 * @param changes the first fields that differ
 * @param recordedFindings the codes of the rules that the recorded message broke
 * @param count how often it happened with this type and these fields; the rest describes the first time
 */
public record Difference(
        Kind kind,
        Moment moment,
        long connection,
        String client,
        String type,
        String message,
        List<Comparison.Change> changes,
        List<String> recordedFindings,
        long count) {
    public enum Kind {
        CHANGED,
        MISSING,
        LATE,
        EXTRA,
        CLOSED,
        NOT_CLOSED,
        JUNK,
        REFUSED,
        FLOOD
    }

    Difference repeated() {
        return new Difference(kind, moment, connection, client, type, message, changes, recordedFindings, count + 1);
    }
}

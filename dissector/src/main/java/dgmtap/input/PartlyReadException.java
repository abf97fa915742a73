package dgmtap.input;

import dgmtap.analysis.Summary;

/** Thrown for input that is damaged after its header. All results from before the damage have been delivered. */
public final class PartlyReadException extends UnreadableInputException {
    private final transient Summary summary;

    PartlyReadException(String message, Summary summary) {
        super(message);
        this.summary = summary;
    }

    /** Returns the summary of the part before the damage. */
    public Summary summary() {
        return summary;
    }
}

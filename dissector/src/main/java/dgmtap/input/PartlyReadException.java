package dgmtap.input;

import dgmtap.analysis.Summary;

/** The input is damaged after its header. All results from before the damage have been given out. */
public final class PartlyReadException extends UnreadableInputException {
    private final transient Summary summary;

    PartlyReadException(String message, Summary summary) {
        super(message);
        this.summary = summary;
    }

    /** Of what came before the damage. */
    public Summary summary() {
        return summary;
    }
}

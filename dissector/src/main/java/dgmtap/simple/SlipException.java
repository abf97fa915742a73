package dgmtap.simple;

import dgmtap.field.MalformedException;

/**
 * Thrown by {@link SimpleProtocol#decode} after it has read all fields of a frame that is malformed in a typical way,
 * such as by a missing terminator. The frame is reported as {@code malformed}, and still goes to the {@link Check}, so
 * that the sender's next mistake is found too. The receiver may have made anything of it, so the connection is no
 * longer {@linkplain Exchange#isTracked tracked}.
 */
public final class SlipException extends RuntimeException {
    private final String slip;
    private final MalformedException fault;

    /**
     * Describes the mistake.
     *
     * @param slip a short name for it. The summary merges the findings with the same name, whatever their message type.
     * @param fault what is wrong in this frame, and what to change
     */
    public SlipException(String slip, MalformedException fault) {
        super(fault.problem(), null, false, false);
        this.slip = slip;
        this.fault = fault;
    }

    String slip() {
        return slip;
    }

    MalformedException fault() {
        return fault;
    }
}

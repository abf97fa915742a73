package dgmtap.protocol;

/** Follows all connections of one protocol through one run. It does no I/O and reads no clock. */
public interface Inspector {
    /** Takes events in the order of the capture. A frame's judgement must report exactly one message. */
    Judgement inspect(FrameEvent event);

    /** Reports what could only be said once all traffic was in. */
    default void finish(Report report) {}
}

package dgmtap.dgmt.slip;

import dgmtap.bytes.ByteRange;
import dgmtap.bytes.Bytes;

/**
 * One programming slip that was found in a frame.
 *
 * @param topic the same wherever a sender makes this slip
 * @param explanation the slip and its remedy
 * @param range where it first shows in the frame on the wire
 * @param expected the bytes that should be there
 */
public record Slip(Part part, String topic, String explanation, ByteRange range, Bytes expected) {
    /** The part of the frame that a slip is in. */
    public enum Part {
        HEADER,
        TYPE,
        /** The size or the place of a signature. The signed bytes are as they should be. */
        SIGNATURE,
        FIELDS
    }
}

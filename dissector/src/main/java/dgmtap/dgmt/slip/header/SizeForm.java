package dgmtap.dgmt.slip.header;

import dgmtap.dgmt.wire.Channel;

/** The ways in which programs work out a frame's size field. Where two give the same number, the first is named. */
public enum SizeForm {
    CORRECT(""),
    /** It would be right if the header had its proper length. That is no slip of its own. */
    FOR_PROPER_HEADER(""),
    LITTLE_ENDIAN("the size is little-endian; send it big-endian"),
    WITHOUT_HEADER("the size leaves out the %d-byte header; the size must include the header"),
    WITHOUT_MAGIC("the size leaves out the magic; count the whole %d-byte header"),
    WITHOUT_SIZE_FIELD("the size leaves out its own bytes; count the whole %d-byte header"),
    WITHOUT_HEADER_AND_TYPE("the size leaves out the %d-byte header and the type byte; count the whole frame"),
    LITTLE_ENDIAN_WITHOUT_HEADER(
            "the size is little-endian and leaves out the %d-byte header; send the whole frame's size, big-endian"),
    ONE_SHORT("the size is one too small; count every byte of the frame, the type byte too"),
    ONE_LONG("the size is one too large, so the receiver waits for a byte or takes one from the next frame"),
    HEADER_TWICE("the size counts the %d-byte header twice; add it once"),
    OTHER_HEADER("the size counts the header of the other protocol; this one has %d bytes"),
    SIGN_EXTENDED("the size's low byte was sign-extended into the high one; mask each byte with 0xFF"),
    LOW_BYTE_ONLY("the size has only its low byte; send the high byte too"),
    /** The message's own fields show that the size is wrong, but no entry above gives that number. */
    UNEXPLAINED("the size is not that of the message; take it from the bytes that were written");

    private final String explanation;

    SizeForm(String explanation) {
        this.explanation = explanation;
    }

    /** Returns the slip and its remedy, or an empty text if this is no slip. */
    public String explanation(Channel channel) {
        return explanation.replace("%d", Integer.toString(channel.headerByteCount()));
    }

    /** Returns the first form that gives this size field for a frame of this size. */
    static SizeForm of(long declared, int size, HeaderLayout layout) {
        for (SizeForm form : values()) {
            if (form.declared(size, layout) == declared) {
                return form;
            }
        }
        return UNEXPLAINED;
    }

    /** Whether a correct frame that has only partly arrived is very unlikely to look like this by chance. */
    boolean isDistinctive() {
        return isLittleEndian() || this == SIGN_EXTENDED;
    }

    /** Returns the frame's size for a size field. Where the high byte was lost, it is the least possible. */
    long size(long declared, HeaderLayout layout) {
        return this == SIGN_EXTENDED ? declared & 0xFF : ordered(declared, layout) - surplus(layout);
    }

    private long declared(int size, HeaderLayout layout) {
        return switch (this) {
            case SIGN_EXTENDED -> (size | (byte) size) & 0xFFFF;
            case LOW_BYTE_ONLY -> size & 0xFF;
            default -> ordered(size + surplus(layout), layout);
        };
    }

    private int surplus(HeaderLayout layout) {
        return switch (this) {
            case FOR_PROPER_HEADER -> layout.channel().headerByteCount() - layout.byteCount();
            case WITHOUT_HEADER, LITTLE_ENDIAN_WITHOUT_HEADER -> -layout.byteCount();
            case WITHOUT_MAGIC -> -layout.magic().size();
            case WITHOUT_SIZE_FIELD -> -layout.sizeWidth();
            case WITHOUT_HEADER_AND_TYPE -> -layout.byteCount() - 1;
            case ONE_SHORT -> -1;
            case ONE_LONG -> 1;
            case HEADER_TWICE -> layout.byteCount();
            case OTHER_HEADER ->
                (layout.channel() == Channel.PEER ? Channel.SERVER : Channel.PEER).headerByteCount()
                        - layout.byteCount();
            default -> 0;
        };
    }

    private boolean isLittleEndian() {
        return this == LITTLE_ENDIAN || this == LITTLE_ENDIAN_WITHOUT_HEADER;
    }

    private long ordered(long number, HeaderLayout layout) {
        return isLittleEndian() && number >= 0 ? Long.reverseBytes(number) >>> (64 - 8 * layout.sizeWidth()) : number;
    }
}

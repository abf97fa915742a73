package dgmtap.rtype;

import dgmtap.bytes.ByteRange;
import dgmtap.bytes.Bytes;
import dgmtap.field.MalformedException;
import dgmtap.simple.SlipException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A typical mistake in a packet's header, after which the end of the packet can still be found. */
enum HeaderSlip {
    SIZE_INCLUDES_HEADER("its size includes the 2-byte header: leave the header out of the size"),
    SIZE_ONE_TOO_LARGE("its size is one too large: count neither the type byte nor a zero byte that is not sent"),
    TYPE_BEFORE_SIZE("the two bytes of its header are swapped: send the size first"),
    TWO_BYTE_SIZE("its size takes 2 bytes: send it as one");

    private final String problem;

    HeaderSlip(String problem) {
        this.problem = problem;
    }

    /** Returns the mistake that explains a frame whose size byte does not fit it, or null if there is none. */
    static @Nullable HeaderSlip of(Bytes frame) {
        if (frame.size() < PacketDecoder.HEADER_BYTES || frame.size() == PacketDecoder.HEADER_BYTES + frame.u8(0)) {
            return null;
        }
        return Stream.of(values())
                .filter(slip -> slip.frameSize(frame) == frame.size())
                .findFirst()
                .orElse(null);
    }

    /** Returns the size that a frame with this mistake really has, given at least its header. */
    int frameSize(Bytes bytes) {
        return switch (this) {
            case SIZE_INCLUDES_HEADER -> bytes.u8(0);
            case SIZE_ONE_TOO_LARGE -> bytes.u8(0) + 1;
            case TYPE_BEFORE_SIZE -> bytes.u8(1) + PacketDecoder.HEADER_BYTES;
            case TWO_BYTE_SIZE -> bytes.u16(0) + headerSize();
        };
    }

    /** Returns the byte with the type, the transaction and the sub-type. */
    int typeByte(Bytes frame) {
        return frame.u8(this == TYPE_BEFORE_SIZE ? 0 : headerSize() - 1);
    }

    int headerSize() {
        return this == TWO_BYTE_SIZE ? 3 : PacketDecoder.HEADER_BYTES;
    }

    SlipException in(Bytes frame) {
        String expected = "%02x%02x".formatted(frame.size() - headerSize(), typeByte(frame));
        String found = frame.first(headerSize()).hex();
        return new SlipException(
                name(),
                new MalformedException(
                        problem + ", so that " + found + " becomes " + expected,
                        new ByteRange(0, this == TYPE_BEFORE_SIZE || this == TWO_BYTE_SIZE ? 2 : 1),
                        expected,
                        found));
    }
}

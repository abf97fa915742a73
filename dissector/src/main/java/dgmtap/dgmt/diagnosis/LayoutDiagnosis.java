package dgmtap.dgmt.diagnosis;

import dgmtap.bytes.ByteRange;
import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.MessageType;
import dgmtap.field.FieldWriter;
import java.util.Optional;

/** Looks for the slip under which a malformed frame decodes. */
public final class LayoutDiagnosis {
    private LayoutDiagnosis() {}

    /** Returns the slip and its remedy, in words that follow "X is malformed: ". */
    public static Optional<String> findSlip(Decoded decoded) {
        if (decoded.message() != null
                && Character.reverseBytes((char) decoded.frame().size()) == decoded.end()) {
            return Optional.of("its size is little-endian, so it swallows what follows; send sizes big-endian");
        } else if (decoded.type() == MessageType.CREATE_LOBBY && fitsWithout(decoded, "port", 2)) {
            return Optional.of("it has a password size although has_password is 0; leave those 2 bytes out");
        } else if (decoded.type() == MessageType.ROUND && fitsWithoutTimeStamps(decoded)) {
            return Optional.of("its moves begin with a time stamp, as in 1.1; leave those 4 bytes out");
        }
        return Optional.empty();
    }

    private static boolean fitsWithout(Decoded decoded, String field, int byteCount) {
        ByteRange range = decoded.rangeOf(field);
        Bytes frame = decoded.frame();
        return range != null
                && frame.slice(range).isAllZero()
                && fits(decoded, frame.first(range.start()).concat(frame.from(range.start() + byteCount)));
    }

    private static boolean fitsWithoutTimeStamps(Decoded decoded) {
        ByteRange count = decoded.rangeOf("moves_size");
        if (count == null || decoded.revision().isLegacy()) {
            return false;
        }
        Bytes frame = decoded.frame();
        int moveCount = frame.u8(count.start());
        int movesEnd = count.end() + 11 * moveCount;
        if (moveCount == 0 || movesEnd > frame.size()) {
            return false;
        }
        FieldWriter corrected = new FieldWriter().bytes(frame.first(count.end()));
        for (int at = count.end(); at < movesEnd; at += 11) {
            corrected.bytes(frame.slice(at + 4, at + 11));
        }
        return fits(decoded, corrected.bytes(frame.from(movesEnd)).toBytes());
    }

    private static boolean fits(Decoded decoded, Bytes corrected) {
        Bytes frame = decoded.channel().frame(corrected.from(decoded.typeOffset()));
        return Codec.decode(frame, decoded.channel(), decoded.revision()).isExact();
    }
}

package dgmtap.reference.dgmt.replay;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.crypto.EncryptingKey;
import dgmtap.dgmt.crypto.UnusableKeyException;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.DgmtContent;
import dgmtap.dgmt.wire.DgmtMessage;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.HelloFromServer;
import dgmtap.field.FieldEdit;
import dgmtap.replay.script.Frame;
import org.jspecify.annotations.Nullable;

/** Reads and edits the frames of a replay. */
final class Frames {
    private Frames() {}

    /** Decodes a request as it is on the wire. One with a slip stays malformed, and so is sent as it was. */
    static Decoded request(Frame frame) {
        Revision revision = Revision.named(frame.revision()).orElse(Revision.LATEST);
        Decoded lenient = Codec.decodeLeniently(frame.bytes(), Channel.SERVER, revision);
        return lenient.revision().isLegacy() == revision.isLegacy()
                ? lenient
                : Codec.decode(frame.bytes(), Channel.SERVER, revision);
    }

    /** Returns what a reply means, with any slip corrected; null if it does not decode. */
    static @Nullable DgmtMessage reply(Frame frame) {
        return frame.content() instanceof DgmtContent content
                ? content.decoded().message()
                : null;
    }

    /** Changes one field and the sizes that count it, and leaves all other bytes as they are. */
    static Bytes edit(Bytes frame, Revision revision, String path, Object value) {
        try {
            return FieldEdit.apply(frame, Codec.fields(frame, Channel.SERVER, revision), path, value.toString());
        } catch (IllegalArgumentException doesNotFit) {
            return frame;
        }
    }

    /** Returns null if the key cannot be used, which the analysis reports. */
    static @Nullable EncryptingKey keyOf(HelloFromServer hello) {
        try {
            return new EncryptingKey(hello.key());
        } catch (UnusableKeyException e) {
            return null;
        }
    }
}

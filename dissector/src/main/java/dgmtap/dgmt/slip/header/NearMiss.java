package dgmtap.dgmt.slip.header;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.DgmtFraming;
import dgmtap.dgmt.wire.Payload;
import dgmtap.dgmt.wire.Revision;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Recognises a connection whose first frame has the wrong magic, or none. */
public final class NearMiss {
    /** No opening message is longer, even with a preamble or the longest of headers. */
    private static final int MAX_OPENING_BYTES = 64;

    private NearMiss() {}

    /**
     * Whether the bytes begin with a hello or a connection request. A magic that is still recognisable counts on any
     * port. Any other, or bytes before the first frame, count only where the protocol is expected.
     *
     * @param expected the channel that is expected at the address that was dialled; null if none is
     */
    public static boolean opens(Bytes fromInitiator, @Nullable Channel expected) {
        Bytes bytes = fromInitiator.first(MAX_OPENING_BYTES);
        for (HeaderLayout layout : HeaderLayout.candidates(bytes)) {
            if ((layout.channel() == expected || isRecognisable(layout)) && beginsWithOpening(bytes, layout)) {
                return true;
            }
        }
        int start = expected == null ? -1 : bytes.indexOf(expected.magic(), 1);
        return expected != null
                && start > 0
                && DgmtFraming.INSTANCE.frameSize(bytes.from(start)) > 0
                && beginsWithOpening(bytes.from(start), HeaderLayout.proper(expected));
    }

    private static boolean isRecognisable(HeaderLayout layout) {
        return layout.magicForm() == MagicForm.MISSPELT
                ? layout.magic()
                        .text()
                        .equalsIgnoreCase(layout.channel().magic().text())
                : layout.magicForm() != MagicForm.MISSING;
    }

    private static boolean beginsWithOpening(Bytes bytes, HeaderLayout layout) {
        for (Revision revision : List.of(Revision.LATEST, Revision.V1_1_0_1)) {
            Payload payload = Payload.read(bytes.from(layout.byteCount()), layout.channel(), revision);
            if (payload != null
                    && payload.isOpening()
                    && Header.of(bytes.first(layout.byteCount() + payload.size()), layout)
                                    .sizeForm()
                            != SizeForm.UNEXPLAINED) {
                return true;
            }
        }
        return false;
    }
}

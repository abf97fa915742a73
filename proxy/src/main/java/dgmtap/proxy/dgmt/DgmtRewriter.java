package dgmtap.proxy.dgmt;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.DgmtContent;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.HashCounts;
import dgmtap.protocol.Message;
import dgmtap.proxy.rewrite.Rewriter;
import dgmtap.stream.Side;
import java.util.List;

/** The part that the rewriters of DGMT and DGMTP2P share: describing a frame for a filter. */
interface DgmtRewriter extends Rewriter {
    Decoded decode(Bytes frame);

    /** The display name of this side, or its address until that is known. */
    String name(Side side);

    @Override
    default Message describe(FrameEvent frame) {
        Decoded decoded = decode(frame.bytes());
        return new Message(
                frame,
                decoded.channel().protocolName(),
                decoded.revision().toString(),
                decoded.typeName(),
                name(frame.sender()),
                name(frame.sender().other()),
                new DgmtContent(decoded, List.of()),
                null,
                HashCounts.NONE,
                List.of(),
                List.of());
    }
}

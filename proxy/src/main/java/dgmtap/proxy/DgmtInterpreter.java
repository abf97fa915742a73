package dgmtap.proxy;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.DgmtContent;
import dgmtap.dgmt.wire.DgmtFraming;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Framing;
import dgmtap.protocol.HashCounts;
import dgmtap.protocol.Message;
import dgmtap.stream.Side;
import java.util.List;

/** What the proxy understands of a connection of DGMT or DGMTP2P. */
interface DgmtInterpreter extends Interpreter {
    Decoded decode(Bytes frame);

    String name(Side side);

    @Override
    default Framing framing() {
        return DgmtFraming.INSTANCE;
    }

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

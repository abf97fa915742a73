package dgmtap.replay;

import dgmtap.bytes.Bytes;
import dgmtap.field.Cursor;
import dgmtap.protocol.Framing;
import dgmtap.protocol.Port;
import dgmtap.protocol.Vocabulary;
import dgmtap.simple.Origin;
import dgmtap.simple.SimpleProtocol;
import java.util.List;

/** A frame is a size, a letter that is its type, and a list of digits. */
final class TinyProtocol extends SimpleProtocol {
    static final int PORT = 7001;

    TinyProtocol() {
        super("tiny", Vocabulary.ofTypes("Q", "R", "N", "E"));
    }

    static Bytes frame(String text) {
        return Bytes.utf8((char) text.length() + text);
    }

    @Override
    public List<Port> ports() {
        return List.of(Port.tcp(PORT));
    }

    @Override
    protected boolean recognises(Bytes fromClient, Bytes fromServer) {
        return false;
    }

    @Override
    protected int frameSize(Bytes bytes) {
        return bytes.u8(0) == 0 ? Framing.CORRUPT : 1 + bytes.u8(0);
    }

    @Override
    protected void decode(Cursor in, Origin origin) {
        in.u8("size");
        in.identify(in.text("letter", 1));
        in.list("digits", in.remaining(), each -> each.text("digit", 1));
    }
}

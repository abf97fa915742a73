package dgmtap.recognition;

import dgmtap.bytes.Bytes;
import dgmtap.field.Cursor;
import dgmtap.field.FieldWriter;
import dgmtap.protocol.Port;
import dgmtap.protocol.Vocabulary;
import dgmtap.simple.Check;
import dgmtap.simple.Origin;
import dgmtap.simple.SimpleProtocol;
import java.time.Duration;
import java.util.List;

/**
 * A plug-in for the tests. A frame is a type byte, a 2-byte ticket, a 2-byte size and that many bytes. A STORED answers
 * the PUT with its ticket.
 */
class Notes extends SimpleProtocol {
    private static final int HEADER_BYTES = 5;

    private final List<Port> ports;
    long sizeCallCount;

    Notes(Port... ports) {
        super("notes", Vocabulary.ofTypes("PUT", "STORED"));
        this.ports = List.of(ports);
    }

    static Bytes put(int ticket, Bytes text) {
        return new FieldWriter().u8(0xA1).u16(ticket).sized16(text).toBytes();
    }

    static Bytes put(int ticket) {
        return put(ticket, Bytes.utf8("hello"));
    }

    static Bytes stored(int ticket) {
        return new FieldWriter().u8(0xA2).u16(ticket).u16(0).toBytes();
    }

    @Override
    public List<Port> ports() {
        return ports;
    }

    @Override
    protected boolean recognises(Bytes fromClient, Bytes fromServer) {
        return false;
    }

    @Override
    protected int frameSize(Bytes bytes) {
        sizeCallCount++;
        return bytes.size() < HEADER_BYTES ? INCOMPLETE : HEADER_BYTES + bytes.u16(3);
    }

    @Override
    protected void decode(Cursor in, Origin origin) {
        int code = in.u8("code");
        if (code == (origin.isClient() ? 0xA1 : 0xA2)) {
            in.identify(origin.isClient() ? "PUT" : "STORED");
            in.u16("ticket");
            in.bytes("text", in.u16("text_size"));
        }
    }

    @Override
    protected Check newCheck() {
        return message -> {
            if (message.type().equals("PUT")) {
                message.awaitAnswer(Duration.ofMillis(1500), "ticket");
            } else {
                message.answers("PUT", "ticket");
            }
        };
    }
}

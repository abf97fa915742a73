package dgmtap.dgmt.wire;

import dgmtap.field.Cursor;
import dgmtap.field.FieldWriter;
import dgmtap.stream.Endpoint;

/**
 * What the server tells the members of a lobby about one of them.
 *
 * <pre>display_name(1+n) ip_address(4) port(2) key</pre>
 */
public record PeerInfo(int peerId, String displayName, Endpoint endpoint, WireKey key) {
    /** The caller reads the peer ID, since each message has it in a different place. */
    static PeerInfo read(int peerId, Cursor in, Revision revision) {
        return new PeerInfo(
                peerId,
                in.text("display_name", in.u8("display_name_size")),
                new Endpoint(in.dotted("ip_address"), in.u16("port")),
                WireKey.readClientKey(in, revision));
    }

    void write(FieldWriter out) {
        key.write(out.text8(displayName).bytes(endpoint.address()).u16(endpoint.port()));
    }

    /** Returns a copy with another listening address. */
    public PeerInfo at(Endpoint other) {
        return new PeerInfo(peerId, displayName, other, key);
    }
}

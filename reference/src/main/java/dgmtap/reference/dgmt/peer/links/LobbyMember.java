package dgmtap.reference.dgmt.peer.links;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.crypto.VerifyingKey;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.PeerInfo;
import dgmtap.stream.Endpoint;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Another member of the lobby, and the link to it. Use it on the host's thread only. */
public final class LobbyMember {
    private final PeerInfo info;
    private final Duration joinedAt;
    /** Null if the key that the server announced is not usable; no link is then made. */
    private final @Nullable VerifyingKey key;

    private @Nullable PeerConnection link;
    private boolean isDropped;

    LobbyMember(PeerInfo info, @Nullable VerifyingKey key, Duration joinedAt) {
        this.info = info;
        this.key = key;
        this.joinedAt = joinedAt;
    }

    public int peerId() {
        return info.peerId();
    }

    public String name() {
        return info.displayName();
    }

    Endpoint endpoint() {
        return info.endpoint();
    }

    /** When this peer learned of the member, by the host's clock. */
    public Duration joinedAt() {
        return joinedAt;
    }

    /** Whether it broke the protocol, so that its messages are ignored. */
    public boolean isDropped() {
        return isDropped;
    }

    void markDropped() {
        isDropped = true;
    }

    void setLink(PeerConnection established) {
        link = established;
    }

    void closeLink() {
        if (link != null) {
            link.close();
            link = null;
        }
    }

    /** Whether there is an open link whose handshake is done. */
    public boolean isLinked() {
        return link != null;
    }

    /** Does nothing if there is no link. */
    public void send(Bytes frame) {
        if (link != null) {
            link.send(frame);
        }
    }

    /**
     * Whether the signature is this member's. Short, sign-extended and DER encodings are accepted; the Java client of
     * 2011 sends short ones.
     */
    boolean hasSigned(Decoded decoded) {
        return key != null
                && key.verify(decoded.signedBytes(), decoded.signature()).isValid();
    }
}

package dgmtap.reference.dgmt.peer;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.crypto.VerifyingKey;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.PeerInfo;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Another member of the lobby. */
final class Fellow {
    final PeerInfo info;
    final Duration joinedAt;
    /** Null if the key that the server announced is not usable; no link is then made. */
    final @Nullable VerifyingKey key;

    @Nullable
    PeerConnection link;
    /** It broke the protocol, and is not listened to again. */
    boolean isDropped;

    Fellow(PeerInfo info, @Nullable VerifyingKey key, Duration joinedAt) {
        this.info = info;
        this.key = key;
        this.joinedAt = joinedAt;
    }

    int peerId() {
        return info.peerId();
    }

    String name() {
        return info.displayName();
    }

    boolean isLinked() {
        return link != null;
    }

    void send(Bytes frame) {
        if (link != null) {
            link.send(frame);
        }
    }

    /** Short, sign-extended and DER signatures pass: the Java program sends the first kind. */
    boolean hasSigned(Decoded decoded) {
        return key != null
                && key.verify(decoded.signedBytes(), decoded.signature()).isValid();
    }
}

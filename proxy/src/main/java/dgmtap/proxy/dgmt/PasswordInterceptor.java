package dgmtap.proxy.dgmt;

import static java.util.Objects.requireNonNull;

import dgmtap.bytes.ByteRange;
import dgmtap.bytes.Bytes;
import dgmtap.dgmt.crypto.EncryptingKey;
import dgmtap.dgmt.crypto.ServerKey;
import dgmtap.dgmt.crypto.UnusableKeyException;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.ClientMessage;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.ServerMessage.HelloFromServer;
import dgmtap.field.FieldWriter;
import dgmtap.proxy.rewrite.Rewrite;
import dgmtap.stream.Alteration;
import java.security.SecureRandom;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Gives one client the proxy's key in place of the server's, and encrypts its secrets again for the server. What is
 * recorded is the client's view, which the proxy's key opens.
 */
final class PasswordInterceptor {
    private static final Alteration SWAP = new Alteration("put its own key in place of the server's", false);

    private final ServerKey ownKey;
    private final Consumer<String> log;
    private final SecureRandom random = new SecureRandom();
    private @Nullable EncryptingKey serverKey;

    PasswordInterceptor(ServerKey ownKey, Consumer<String> log) {
        this.ownKey = ownKey;
        this.log = log;
    }

    /** {@code frame} has the layout of {@code decoded}, but may have other addresses. */
    Rewrite rewrite(Decoded decoded, Bytes frame) {
        if (decoded.message() instanceof HelloFromServer hello && !hello.isRefusal()) {
            try {
                serverKey = new EncryptingKey(hello.key());
                FieldWriter key = new FieldWriter();
                ownKey.publicKey(decoded.revision()).write(key);
                Bytes swapped = replace(frame, requireNonNull(decoded.rangeOf("public_key")), key.toBytes());
                return new Rewrite(swapped, swapped, SWAP);
            } catch (UnusableKeyException | IllegalArgumentException e) {
                serverKey = null;
                log.accept("cannot reveal: the server's key cannot be replaced: " + e.getMessage());
            }
        }
        Bytes forwarded = decoded.message() instanceof ClientMessage.Encrypting request
                ? reencrypt(decoded, request, frame)
                : frame;
        return new Rewrite(forwarded, decoded.frame(), null);
    }

    /** What the proxy's key does not open goes on as it is, for the server to refuse. */
    private Bytes reencrypt(Decoded decoded, ClientMessage.Encrypting request, Bytes frame) {
        Bytes plaintext = Optional.ofNullable(request.ciphertext())
                .flatMap(ownKey::decrypt)
                .orElse(null);
        if (plaintext == null || serverKey == null) {
            return frame;
        } else if (plaintext.size() > serverKey.maxPlaintextByteCount()) {
            log.accept("cannot pass on the secrets of " + request.type() + ": they are too long for the server's key");
            return frame;
        }
        Bytes ciphertext = serverKey.encrypt(plaintext, random);
        if (decoded.revision().isLegacy()) {
            return replace(
                    frame,
                    new ByteRange(
                            decoded.end() - requireNonNull(request.ciphertext()).size(), decoded.end()),
                    ciphertext);
        }
        ByteRange old = requireNonNull(decoded.rangeOf("encrypted_password"));
        return replace(
                frame,
                new ByteRange(old.start() - 2, old.end()),
                new FieldWriter().sized16(ciphertext).toBytes());
    }

    private static Bytes replace(Bytes frame, ByteRange range, Bytes replacement) {
        return Channel.SERVER.frame(frame.replacing(range, replacement).from(Channel.SERVER.headerByteCount()));
    }
}

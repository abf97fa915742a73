package dgmtap.dgmt.state.key;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.crypto.EncryptingKey;
import dgmtap.dgmt.crypto.ServerKey;
import dgmtap.dgmt.wire.ClientMessage;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.Secrets;
import dgmtap.field.Cursor;
import dgmtap.field.Field;
import dgmtap.field.MalformedException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What came of decrypting the encrypted field of a request. */
public sealed interface Decryption {
    /** Some libraries drop a ciphertext's leading zero bytes or add a sign byte, and most accept that. */
    int SIZE_TOLERANCE = 2;

    /** The ciphertext cannot have been made with the server's key. */
    record WrongSize(Bytes ciphertext, int expectedByteCount) implements Decryption {}

    /** The server's private key does not decrypt it. */
    record Failed(Bytes ciphertext, ServerKey key) implements Decryption {}

    /** It decrypts. If the plaintext is malformed, {@code secrets} is null and {@code fault} says why. */
    record Decrypted(
            List<Field> fields,
            @Nullable Secrets secrets,
            @Nullable MalformedException fault) implements Decryption {}

    /**
     * Decrypts a request, and returns null if it has no ciphertext or the known keys allow no conclusion.
     *
     * @param announced the public key in the server's hello, if that was captured
     * @param given the private key that the user gave, if any
     */
    static @Nullable Decryption of(
            ClientMessage message, Revision revision, @Nullable EncryptingKey announced, @Nullable ServerKey given) {
        Bytes ciphertext = message instanceof ClientMessage.Encrypting encrypting ? encrypting.ciphertext() : null;
        if (ciphertext == null) {
            return null;
        } else if (announced != null && !fitsKey(ciphertext, revision, announced)) {
            return new WrongSize(ciphertext, announced.byteCount());
        } else if (given == null || (announced != null && !given.matches(announced))) {
            return null;
        }
        Optional<Bytes> plaintext = given.decrypt(withoutSignByte(ciphertext, announced));
        if (plaintext.isEmpty()) {
            return announced != null && ciphertext.size() <= announced.byteCount() + SIZE_TOLERANCE
                    ? new Failed(withoutSignByte(ciphertext, announced), given)
                    : null;
        }
        Cursor in = Cursor.recording(plaintext.get());
        try {
            Secrets secrets = Secrets.read(in, message.type(), revision);
            return new Decrypted(in.fields(), secrets, null);
        } catch (MalformedException fault) {
            return new Decrypted(in.fields(), null, fault);
        }
    }

    /** A 1.1 record can be too long for one block, and the specification does not rule out several. */
    private static boolean fitsKey(Bytes ciphertext, Revision revision, EncryptingKey key) {
        boolean isWholeBlocks =
                revision.isLegacy() && !ciphertext.isEmpty() && ciphertext.size() % key.byteCount() == 0;
        int missing = key.byteCount() - withoutSignByte(ciphertext, key).size();
        return isWholeBlocks || (missing >= 0 && missing <= SIZE_TOLERANCE);
    }

    private static Bytes withoutSignByte(Bytes ciphertext, @Nullable EncryptingKey key) {
        boolean hasSignByte = key != null && ciphertext.size() == key.byteCount() + 1 && ciphertext.u8(0) == 0;
        return hasSignByte ? ciphertext.from(1) : ciphertext;
    }
}

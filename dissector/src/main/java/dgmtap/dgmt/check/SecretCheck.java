package dgmtap.dgmt.check;

import dgmtap.bytes.ByteRange;
import dgmtap.bytes.Bytes;
import dgmtap.dgmt.crypto.EncryptingKey;
import dgmtap.dgmt.crypto.ServerKey;
import dgmtap.dgmt.wire.ClientMessage;
import dgmtap.dgmt.wire.MessageType;
import dgmtap.dgmt.wire.Secrets;
import dgmtap.field.Cursor;
import dgmtap.field.Field;
import dgmtap.field.MalformedException;
import dgmtap.field.Value;
import dgmtap.text.Words;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Opens a request's encrypted field if the server's key was given, and checks what can be checked without. */
final class SecretCheck {
    /** Some libraries drop a ciphertext's leading zero bytes or add a sign byte, and most accept that. */
    private static final int SIZE_TOLERANCE = 2;

    private SecretCheck() {}

    static @Nullable Secrets open(Exhibit exhibit, Client client, @Nullable ServerKey given) {
        if (!(exhibit.message() instanceof ClientMessage.Encrypting request)) {
            return null;
        }
        Bytes ciphertext = request.ciphertext();
        EncryptingKey announced = client.serverKey;
        if (ciphertext == null || (announced != null && !fitsKey(exhibit, ciphertext, announced))) {
            return null;
        }
        if (given == null || (announced != null && !given.matches(announced))) {
            return null;
        }
        Optional<Bytes> plaintext = given.decrypt(ciphertext);
        if (plaintext.isEmpty() && announced != null && ciphertext.size() <= announced.byteCount()) {
            String cause =
                    given.findSlip(ciphertext).map(slip -> ": it does " + slip).orElse("");
            accuse(exhibit, "does not decrypt with the server's key" + cause);
        }
        return plaintext.map(bytes -> reveal(exhibit, request.type(), bytes)).orElse(null);
    }

    /** A 1.1 record can be too long for one block, and the specification does not rule out several. */
    private static boolean fitsKey(Exhibit exhibit, Bytes ciphertext, EncryptingKey key) {
        boolean blocks =
                exhibit.revision().isLegacy() && !ciphertext.isEmpty() && ciphertext.size() % key.byteCount() == 0;
        if (blocks || Math.abs(ciphertext.size() - key.byteCount()) <= SIZE_TOLERANCE) {
            return true;
        }
        accuse(
                exhibit,
                "has " + Words.count(ciphertext.size(), "byte") + ", but RSA with the server's key gives "
                        + key.byteCount());
        return false;
    }

    private static @Nullable Secrets reveal(Exhibit exhibit, MessageType type, Bytes plaintext) {
        Cursor in = Cursor.recording(plaintext);
        try {
            return Secrets.read(in, type, exhibit.revision());
        } catch (MalformedException fault) {
            accuse(
                    exhibit,
                    "decrypts, but not to the record that " + exhibit.revision() + " asks for: " + fault.problem());
            return null;
        } finally {
            ByteRange range = encryptedField(exhibit).range();
            List<Field> fields = in.fields().stream()
                    .map(field -> new Field(field.name(), range, field.value()))
                    .toList();
            exhibit.reveal(new Field("decrypted", range, new Value.Group(fields)));
        }
    }

    private static void accuse(Exhibit exhibit, String problem) {
        String field = encryptedField(exhibit).name();
        exhibit.accuse(DgmtRules.UNDECRYPTABLE, field, field + " in " + exhibit.title() + " " + problem);
    }

    private static Field encryptedField(Exhibit exhibit) {
        return exhibit.decoded().fields().stream()
                .filter(field -> field.name().startsWith("encrypted_") && field.value() instanceof Value.Blob)
                .findFirst()
                .orElseThrow();
    }
}

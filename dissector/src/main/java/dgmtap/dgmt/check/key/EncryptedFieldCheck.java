package dgmtap.dgmt.check.key;

import dgmtap.bytes.ByteRange;
import dgmtap.bytes.Bytes;
import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.check.client.ClientMessageCheck;
import dgmtap.dgmt.check.client.ClientMessageContext;
import dgmtap.dgmt.crypto.EncryptingKey;
import dgmtap.dgmt.diagnosis.CiphertextDiagnosis;
import dgmtap.dgmt.state.key.Decryption;
import dgmtap.dgmt.wire.ClientMessage;
import dgmtap.dgmt.wire.Secrets;
import dgmtap.field.Field;
import dgmtap.field.MalformedException;
import dgmtap.field.Value;
import dgmtap.finding.Evidence;
import dgmtap.text.Words;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Whether a request's encrypted field fits the server's key and decrypts. It also shows the decrypted fields. */
public final class EncryptedFieldCheck implements ClientMessageCheck {
    @Override
    public void check(CheckedMessage checked, ClientMessageContext context) {
        Decryption decryption = context.decryption();
        Evidence serverKey = context.client().helloReply();
        if (decryption instanceof Decryption.WrongSize size) {
            String cause = CiphertextDiagnosis.findSlip(size.ciphertext(), size.expectedByteCount())
                    .map(slip -> ": " + slip)
                    .orElse("");
            addFinding(
                    checked,
                    serverKey,
                    "has " + Words.count(size.ciphertext().size(), "byte") + ", but RSA with the server's key gives "
                            + size.expectedByteCount() + cause);
            return;
        } else if (decryption instanceof Decryption.Failed failed) {
            String cause = failed.key()
                    .findSlip(failed.ciphertext())
                    .map(slip -> ": it does " + slip)
                    .orElse("");
            addFinding(checked, serverKey, "does not decrypt with the server's key" + cause);
            return;
        } else if (decryption instanceof Decryption.Decrypted decrypted) {
            MalformedException fault = decrypted.fault();
            if (fault != null) {
                addFinding(
                        checked,
                        serverKey,
                        "decrypts, but not to the record that " + checked.revision() + " asks for: " + fault.problem());
            }
            ByteRange range = encryptedField(checked).range();
            List<Field> fields = decrypted.fields().stream()
                    .map(field -> new Field(field.name(), range, field.value()))
                    .toList();
            checked.reveal(new Field("decrypted", range, new Value.Group(fields)));
            checkPassword(checked, decrypted.secrets());
        }
        Bytes ciphertext = context.message() instanceof ClientMessage.Encrypting request ? request.ciphertext() : null;
        EncryptingKey key = context.client().serverKey();
        if (ciphertext != null && key != null) {
            checkForm(checked, ciphertext, key, serverKey);
        }
    }

    /** Checks what the server's public key alone shows of a ciphertext that has about the right size. */
    private static void checkForm(
            CheckedMessage checked, Bytes ciphertext, EncryptingKey key, @Nullable Evidence serverKey) {
        int excess = ciphertext.size() - key.byteCount();
        if (Math.abs(excess) > Decryption.SIZE_TOLERANCE) {
            return;
        }
        if (CiphertextDiagnosis.isText(ciphertext)) {
            addFinding(
                    checked, serverKey, "is readable text; encrypt it with RSA-OAEP and the key in HELLO_FROM_SERVER");
        } else if (!key.isBelowModulus(ciphertext)) {
            addFinding(
                    checked,
                    serverKey,
                    "is not below the server's modulus: are its bytes reversed, or is it for another key?");
        } else if (excess != 0) {
            String field = encryptedField(checked).name();
            String message = field + " in " + checked.title() + " has " + ciphertext.size() + " bytes: it "
                    + (excess > 0
                            ? "begins with a sign byte; leave that out"
                            : "lost a leading zero; pad it with zeros");
            checked.addFinding(
                    EncryptionRules.CIPHERTEXT_ENCODING,
                    field,
                    message,
                    Words.count(key.byteCount(), "byte"),
                    Words.count(ciphertext.size(), "byte"),
                    serverKey);
        }
    }

    /** Recognises a password that was encrypted together with a terminator or a size. */
    private static void checkPassword(CheckedMessage checked, @Nullable Secrets secrets) {
        String password = secrets == null ? "" : secrets.password();
        boolean hasSize =
                password.length() > 1 && password.charAt(0) < ' ' && password.charAt(0) == password.length() - 1;
        if (hasSize || password.indexOf(0) >= 0) {
            String field = encryptedField(checked).name();
            String message = field + " in " + checked.title() + " decrypts to a password "
                    + (hasSize ? "after its size, as in 1.1" : "with a NUL") + "; encrypt its ASCII bytes alone";
            checked.addFinding(DgmtRules.TEXT_ENCODING, field, message);
        }
    }

    private static void addFinding(CheckedMessage checked, @Nullable Evidence serverKey, String problem) {
        String field = encryptedField(checked).name();
        checked.add(checked.finding(DgmtRules.UNDECRYPTABLE, field, field + " in " + checked.title() + " " + problem)
                .citing(serverKey));
    }

    private static Field encryptedField(CheckedMessage checked) {
        return checked.decoded().fields().stream()
                .filter(field -> field.name().startsWith("encrypted_") && field.value() instanceof Value.Blob)
                .findFirst()
                .orElseThrow();
    }
}

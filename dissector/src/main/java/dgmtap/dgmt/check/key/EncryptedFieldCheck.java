package dgmtap.dgmt.check.key;

import dgmtap.bytes.ByteRange;
import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.check.client.ClientMessageCheck;
import dgmtap.dgmt.check.client.ClientMessageContext;
import dgmtap.dgmt.state.key.Decryption;
import dgmtap.field.Field;
import dgmtap.field.MalformedException;
import dgmtap.field.Value;
import dgmtap.text.Words;
import java.util.List;

/** Whether a request's encrypted field fits the server's key and decrypts. It also shows the decrypted fields. */
public final class EncryptedFieldCheck implements ClientMessageCheck {
    @Override
    public void check(CheckedMessage checked, ClientMessageContext context) {
        Decryption decryption = context.decryption();
        if (decryption instanceof Decryption.WrongSize size) {
            addFinding(
                    checked,
                    "has " + Words.count(size.byteCount(), "byte") + ", but RSA with the server's key gives "
                            + size.expectedByteCount());
        } else if (decryption instanceof Decryption.Failed failed) {
            String cause = failed.key()
                    .findSlip(failed.ciphertext())
                    .map(slip -> ": it does " + slip)
                    .orElse("");
            addFinding(checked, "does not decrypt with the server's key" + cause);
        } else if (decryption instanceof Decryption.Decrypted decrypted) {
            MalformedException fault = decrypted.fault();
            if (fault != null) {
                addFinding(
                        checked,
                        "decrypts, but not to the record that " + checked.revision() + " asks for: " + fault.problem());
            }
            ByteRange range = encryptedField(checked).range();
            List<Field> fields = decrypted.fields().stream()
                    .map(field -> new Field(field.name(), range, field.value()))
                    .toList();
            checked.reveal(new Field("decrypted", range, new Value.Group(fields)));
        }
    }

    private static void addFinding(CheckedMessage checked, String problem) {
        String field = encryptedField(checked).name();
        checked.addFinding(DgmtRules.UNDECRYPTABLE, field, field + " in " + checked.title() + " " + problem);
    }

    private static Field encryptedField(CheckedMessage checked) {
        return checked.decoded().fields().stream()
                .filter(field -> field.name().startsWith("encrypted_") && field.value() instanceof Value.Blob)
                .findFirst()
                .orElseThrow();
    }
}

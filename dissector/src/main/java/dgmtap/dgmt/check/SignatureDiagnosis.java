package dgmtap.dgmt.check;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.crypto.VerifyingKey;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.PeerMessage.ChatSend;
import dgmtap.field.FieldWriter;
import java.util.Optional;
import java.util.stream.Stream;

/** Looks for the near miss under which a bad signature verifies. It runs only after the plain reading has failed. */
final class SignatureDiagnosis {
    private static final int MAX_OTHER_KEYS = 8;

    private final Decoded decoded;
    private final Member author;
    private final VerifyingKey key;
    private final SigningHistory.Signing signing;
    private final Bytes signature;

    enum Theory {
        TYPE_BYTE,
        HEADER,
        SIGNATURE_SIZE,
        TEXT_ONLY,
        EMPTY_INPUT,
        RUN_TOGETHER,
        ALGORITHM,
        OTHER_KEY
    }

    /**
     * A near miss that holds.
     *
     * @param how completes "it verifies ..."
     * @param keyOwner whose key it verifies with
     */
    record Cause(Theory theory, String how, Member keyOwner) {}

    SignatureDiagnosis(Decoded decoded, Member author, VerifyingKey key, SigningHistory.Signing signing) {
        this.decoded = decoded;
        this.author = author;
        this.key = key;
        this.signing = signing;
        this.signature = decoded.signature();
    }

    Optional<Cause> find() {
        for (Theory theory : author.history().theoriesToTry()) {
            Optional<Cause> cause =
                    theory == Theory.OTHER_KEY ? otherKey() : test(theory).map(how -> new Cause(theory, how, author));
            if (cause.isPresent()) {
                author.history().confirm(theory);
                return cause;
            }
        }
        return Optional.empty();
    }

    private Optional<String> test(Theory theory) {
        Bytes frame = decoded.frame();
        Bytes data = signing.data;
        int typeOffset = decoded.typeOffset();
        Bytes type = frame.slice(typeOffset, typeOffset + 1);
        return switch (theory) {
            case TYPE_BYTE -> over("with the type byte included; start after it", type.concat(data));
            case HEADER ->
                over(
                        "with the frame header included; start after the type byte",
                        frame.first(typeOffset + 1).concat(data),
                        decoded.channel().frame(type.concat(data)));
            case SIGNATURE_SIZE ->
                over(
                        "with Signature Size included; stop before it",
                        new FieldWriter().bytes(data).u16(signature.size()).toBytes());
            case TEXT_ONLY ->
                decoded.message() instanceof ChatSend chat
                        ? over("over the text alone; sign the session ID and the length too", Bytes.utf8(chat.text()))
                        : Optional.empty();
            case EMPTY_INPUT -> over("over the empty input: is one signer shared between threads?", Bytes.EMPTY);
            case RUN_TOGETHER ->
                over(
                        "over two messages run together: is one signer shared between threads?",
                        data.concat(data),
                        signing.previous.concat(data),
                        data.concat(signing.previous),
                        signing.next.concat(data),
                        data.concat(signing.next));
            case ALGORITHM -> key.findSlip(data, signature);
            case OTHER_KEY -> Optional.empty();
        };
    }

    private Optional<String> over(String how, Bytes... inputs) {
        return Stream.of(inputs).anyMatch(input -> key.verify(input, signature).isValid())
                ? Optional.of(how)
                : Optional.empty();
    }

    private Optional<Cause> otherKey() {
        return author.lobby().members().stream()
                .filter(other -> other != author)
                .limit(MAX_OTHER_KEYS)
                .filter(other -> SignatureCheck.verifies(other, decoded))
                .findFirst()
                .map(other -> new Cause(
                        Theory.OTHER_KEY,
                        other.name().equals(author.name())
                                ? "with the key of another of " + other.name() + "'s memberships"
                                : "with " + other.name() + "'s key",
                        other));
    }
}

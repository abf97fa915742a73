package dgmtap.dgmt.diagnosis;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.crypto.VerifyingKey;
import dgmtap.dgmt.state.key.SigningHistory;
import dgmtap.dgmt.state.lobby.Member;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.PeerMessage.ChatSend;
import dgmtap.field.FieldWriter;
import java.util.Optional;
import java.util.stream.Stream;

/** Looks for the slip under which an invalid signature verifies. */
public final class SignatureDiagnosis {
    private static final int MAX_OTHER_KEYS = 8;

    private final Decoded decoded;
    private final Member author;
    private final VerifyingKey key;
    private final SigningHistory.SignedData signedData;
    private final Bytes signature;

    enum Slip {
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
     * A slip under which the signature verifies.
     *
     * @param how completes "it verifies ..."
     * @param keyOwner whose key it verifies with
     */
    public record Cause(Slip slip, String how, Member keyOwner) {}

    public SignatureDiagnosis(Decoded decoded, Member author, VerifyingKey key, SigningHistory.SignedData signedData) {
        this.decoded = decoded;
        this.author = author;
        this.key = key;
        this.signedData = signedData;
        this.signature = decoded.signature();
    }

    /** Returns the first slip that explains the signature. The work is bounded for each author. */
    public @SuppressWarnings("EnumOrdinal") // The numbers are kept only in memory.
    Optional<Cause> find() {
        boolean isFullSearch = author.history().tryFullSearch();
        for (Slip slip : Slip.values()) {
            if (!isFullSearch && !author.history().isSlipConfirmed(slip.ordinal())) {
                continue;
            }
            Optional<Cause> cause =
                    slip == Slip.OTHER_KEY ? otherKey() : test(slip).map(how -> new Cause(slip, how, author));
            if (cause.isPresent()) {
                author.history().confirmSlip(slip.ordinal());
                return cause;
            }
        }
        return Optional.empty();
    }

    private Optional<String> test(Slip slip) {
        Bytes frame = decoded.frame();
        Bytes data = signedData.data();
        int typeOffset = decoded.typeOffset();
        Bytes type = frame.slice(typeOffset, typeOffset + 1);
        return switch (slip) {
            case TYPE_BYTE -> verifiesOver("with the type byte included; start after it", type.concat(data));
            case HEADER ->
                verifiesOver(
                        "with the frame header included; start after the type byte",
                        frame.first(typeOffset + 1).concat(data),
                        decoded.channel().frame(type.concat(data)));
            case SIGNATURE_SIZE ->
                verifiesOver(
                        "with Signature Size included; stop before it",
                        new FieldWriter().bytes(data).u16(signature.size()).toBytes());
            case TEXT_ONLY ->
                decoded.message() instanceof ChatSend chat
                        ? verifiesOver(
                                "over the text alone; sign the session ID and the length too", Bytes.utf8(chat.text()))
                        : Optional.empty();
            case EMPTY_INPUT ->
                verifiesOver("over the empty input: is one signer shared between threads?", Bytes.EMPTY);
            case RUN_TOGETHER ->
                verifiesOver(
                        "over two messages run together: is one signer shared between threads?",
                        data.concat(data),
                        signedData.previous().concat(data),
                        data.concat(signedData.previous()),
                        signedData.next().concat(data),
                        data.concat(signedData.next()));
            case ALGORITHM -> key.findSlip(data, signature);
            case OTHER_KEY -> Optional.empty();
        };
    }

    private Optional<String> verifiesOver(String how, Bytes... inputs) {
        return Stream.of(inputs).anyMatch(input -> key.verify(input, signature).isValid())
                ? Optional.of(how)
                : Optional.empty();
    }

    private Optional<Cause> otherKey() {
        return author.lobby().members().stream()
                .filter(other -> other != author)
                .limit(MAX_OTHER_KEYS)
                .filter(other -> other.hasSigned(decoded))
                .findFirst()
                .map(other -> new Cause(
                        Slip.OTHER_KEY,
                        other.name().equals(author.name())
                                ? "with the key of another of " + other.name() + "'s memberships"
                                : "with " + other.name() + "'s key",
                        other));
    }
}

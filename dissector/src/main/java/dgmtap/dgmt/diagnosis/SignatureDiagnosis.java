package dgmtap.dgmt.diagnosis;

import dgmtap.bytes.ByteRange;
import dgmtap.bytes.Bytes;
import dgmtap.dgmt.crypto.UnusableKeyException;
import dgmtap.dgmt.crypto.VerifyingKey;
import dgmtap.dgmt.state.key.SigningHistory;
import dgmtap.dgmt.state.lobby.LobbyIndex;
import dgmtap.dgmt.state.lobby.Member;
import dgmtap.dgmt.state.peer.PeerIds;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.WireKey;
import dgmtap.field.Field;
import dgmtap.field.FieldWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Looks for the slip that explains an invalid signature. */
public final class SignatureDiagnosis {
    private static final int MAX_OTHER_KEYS = 8;

    /** The sizes of RSA signatures, with keys of 512 to 4,096 bits. */
    private static final Set<Integer> RSA_SIZES = Set.of(64, 128, 192, 256, 384, 512);

    private final Decoded decoded;
    private final Member author;
    private final VerifyingKey key;
    private final SigningHistory.SignedData signedData;
    private final LobbyIndex lobbies;
    private final Bytes data;
    private final Bytes signature;

    /**
     * Why a signature is invalid.
     *
     * @param explanation completes "the signature of X ..."
     * @param signer the member whose key made the signature; null if the bytes do not show that any key did
     * @param signedParts the parts of the frame that were signed instead; empty if the cause is of another kind
     */
    public record Cause(String explanation, @Nullable Member signer, List<ByteRange> signedParts) {
        Cause(String explanation, @Nullable Member signer) {
            this(explanation, signer, List.of());
        }
    }

    /** One slip to try. Its name stays the same from message to message. */
    private record Slip(String name, Supplier<Optional<Cause>> test) {}

    public SignatureDiagnosis(
            Decoded decoded,
            Member author,
            VerifyingKey key,
            SigningHistory.SignedData signedData,
            LobbyIndex lobbies) {
        this.decoded = decoded;
        this.author = author;
        this.key = key;
        this.signedData = signedData;
        this.lobbies = lobbies;
        this.data = signedData.data();
        this.signature = decoded.signature();
    }

    /** Returns the first slip that explains the signature. The work is bounded for each author. */
    public Optional<Cause> find() {
        Optional<Cause> notASignature = findWrongKind().map(explanation -> new Cause(explanation, null));
        if (notASignature.isPresent()) {
            return notASignature;
        }
        SigningHistory history = author.history();
        List<Slip> slips = slips();
        return firstCause(slips.stream().filter(slip -> history.isSlipConfirmed(slip.name)))
                .or(() -> history.tryFullSearch()
                        ? firstCause(slips.stream().filter(slip -> !history.isSlipConfirmed(slip.name)))
                        : Optional.empty());
    }

    private Optional<Cause> firstCause(Stream<Slip> slips) {
        for (Slip slip : slips.toList()) {
            Optional<Cause> cause = slip.test.get();
            if (cause.isPresent()) {
                author.history().confirmSlip(slip.name);
                return cause;
            }
        }
        return Optional.empty();
    }

    /** Recognises bytes that the right algorithm cannot have made. */
    private Optional<String> findWrongKind() {
        boolean isLegacy = decoded.revision().isLegacy();
        String remedy = "; sign with " + (isLegacy ? "RSASSA-PSS" : "DSA") + " and the key that the server was given";
        if (signature.isAllZero()) {
            return Optional.of((signature.isEmpty() ? "is empty" : "is all zeros") + remedy);
        }
        for (String hash : List.of("SHA-1", "SHA-256", "MD5")) {
            if (signature.equals(data.digest(hash))) {
                return Optional.of("is only the " + hash + " of the data" + remedy);
            }
        }
        boolean hasRsaSize = author.info().key() instanceof WireKey.Dsa dsa
                && RSA_SIZES.contains(signature.size())
                && signature.size() * Byte.SIZE > 3 * dsa.q().bitLength()
                && TextEncodedBytes.decode(signature).isEmpty();
        return hasRsaSize
                ? Optional.of("has " + signature.size() + " bytes, like one made with RSA" + remedy)
                : Optional.empty();
    }

    private List<Slip> slips() {
        Bytes frame = decoded.frame();
        Bytes header = frame.first(decoded.typeOffset() + 1);
        Bytes typed = header.from(decoded.typeOffset()).concat(data);
        int type = decoded.typeOffset();
        int start = decoded.signedRange().start();
        int end = decoded.signedRange().end();
        Bytes previous = signedData.previous();
        Bytes next = signedData.next();
        List<Slip> slips = new ArrayList<>();
        slips.add(over("with the type byte included; start after it", List.of(new ByteRange(type, end)), typed));
        slips.add(over(
                "with the frame header included; start after the type byte",
                List.of(new ByteRange(0, end)),
                header.concat(data),
                decoded.channel().frame(typed),
                withSize(header.concat(data), signature.size())));
        slips.add(over(
                "with Signature Size included; stop before it",
                List.of(new ByteRange(start, end + Short.BYTES)),
                withSize(data, signature.size()),
                withSize(data, 0)));
        slips.add(over(
                "with the type byte and Signature Size included; sign only what lies between them",
                List.of(new ByteRange(type, end + Short.BYTES)),
                withSize(typed, signature.size())));
        slips.add(over("over the empty input: is one signer shared between threads?", List.of(), Bytes.EMPTY));
        slips.add(over(
                "over two messages run together: is one signer shared between threads?",
                List.of(),
                data.concat(data),
                previous.concat(data),
                data.concat(previous),
                next.concat(data),
                data.concat(next)));
        slips.add(new Slip("algorithm", () -> key.findSlip(data, signature).map(how -> verifies(how, author))));
        slips.add(new Slip("other key", this::findOtherKey));
        slips.add(new Slip("text", this::findTextEncoding));
        slips.add(new Slip("g and y", this::findSwappedKey));
        slips.add(new Slip("old signature", this::findOldSignature));
        slips.addAll(omissions());
        return slips;
    }

    /** The slips of signing only a run of the fields, or all but one of them. */
    private List<Slip> omissions() {
        ByteRange signed = decoded.signedRange();
        List<Field> fields = decoded.fields().stream()
                .filter(field -> field.range().start() >= signed.start()
                        && field.range().end() <= signed.end()
                        && field.range().start() < field.range().end())
                .toList();
        List<Slip> slips = new ArrayList<>();
        if (fields.size() < 2) {
            return slips;
        }
        String remedy = "; sign " + fields.get(0).name() + " and all that follows it"
                + (decoded.revision().isLegacy() ? "" : ", up to signature_size");
        for (Field omitted : fields) {
            Bytes rest = data.replacing(omitted.range().shift(-signed.start()), Bytes.EMPTY);
            List<ByteRange> parts = Stream.of(
                            new ByteRange(signed.start(), omitted.range().start()),
                            new ByteRange(omitted.range().end(), signed.end()))
                    .filter(part -> part.byteCount() > 0)
                    .toList();
            slips.add(over("without " + omitted.name() + remedy, parts, rest));
        }
        for (int first = 0; first < fields.size(); first++) {
            for (int last = first; last < fields.size() && last - first < fields.size() - 2; last++) {
                Field from = fields.get(first);
                Field to = fields.get(last);
                String run = first == last ? "the " + from.name() : from.name() + " to " + to.name();
                ByteRange part = new ByteRange(from.range().start(), to.range().end());
                slips.add(over(
                        "over " + run + " alone" + remedy,
                        List.of(part),
                        decoded.frame().slice(part)));
            }
        }
        return slips;
    }

    private Slip over(String how, List<ByteRange> parts, Bytes... inputs) {
        return new Slip(
                how,
                () -> Stream.of(inputs)
                        .filter(input -> key.verify(input, signature).isValid())
                        .findFirst()
                        .map(input -> new Cause(
                                verifies(how, author).explanation,
                                author,
                                areBytesOf(parts, input) ? parts : List.of())));
    }

    /** Whether these parts of the frame, one after the other, are exactly the input. */
    private boolean areBytesOf(List<ByteRange> parts, Bytes input) {
        Bytes frame = decoded.frame();
        return parts.stream().allMatch(part -> part.end() <= frame.size())
                && parts.stream()
                        .map(frame::slice)
                        .reduce(Bytes.EMPTY, Bytes::concat)
                        .equals(input);
    }

    private Optional<Cause> findTextEncoding() {
        return TextEncodedBytes.decode(signature)
                .filter(text -> key.verify(data, text.bytes()).isValid())
                .map(text -> verifies("once it is decoded from " + text.encoding() + "; send its raw bytes", author));
    }

    /** Both g and y have order q, so only a signature can show that they have changed places. */
    private Optional<Cause> findSwappedKey() {
        if (!(author.info().key() instanceof WireKey.Dsa dsa)) {
            return Optional.empty();
        }
        try {
            VerifyingKey swapped = VerifyingKey.of(new WireKey.Dsa(dsa.p(), dsa.q(), dsa.y(), dsa.g()));
            String how = "if g and y of " + author.name() + "'s key change places; send the key as p, q, g, y";
            return swapped.verify(data, signature).isValid() ? Optional.of(verifies(how, author)) : Optional.empty();
        } catch (UnusableKeyException notSwapped) {
            return Optional.empty();
        }
    }

    /** Anybody can copy a signature, so this says nothing of who wrote the message. */
    private Optional<Cause> findOldSignature() {
        return key.verify(signedData.previous(), signature).isValid()
                ? Optional.of(new Cause("is that of " + author.name() + "'s message before; sign each message", null))
                : Optional.empty();
    }

    private Optional<Cause> findOtherKey() {
        Stream<Member> sameId = PeerIds.holders(author.lobby(), author.peerId());
        Stream<Member> sameListener = lobbies.listeningAt(author.info().endpoint()).stream();
        return Stream.of(sameId, sameListener, author.lobby().members().stream())
                .flatMap(members -> members.filter(other -> other != author).limit(MAX_OTHER_KEYS))
                .distinct()
                .filter(other -> other.hasSigned(decoded))
                .findFirst()
                .map(other -> verifies(
                        PeerIds.isSamePlayer(other, author)
                                ? "with the key of another of " + other.name() + "'s memberships; sign with the key"
                                        + " that was sent in the latest CREATE_LOBBY or JOIN_LOBBY"
                                : "with " + other.name() + "'s key",
                        other));
    }

    private static Cause verifies(String how, Member signer) {
        return new Cause("is invalid; it verifies " + how, signer);
    }

    private static Bytes withSize(Bytes bytes, int size) {
        return new FieldWriter().bytes(bytes).u16(size).toBytes();
    }
}

package dgmtap.dgmt.diagnosis;

import static java.util.Map.entry;
import static java.util.Objects.requireNonNull;

import dgmtap.bytes.ByteRange;
import dgmtap.bytes.Bytes;
import dgmtap.dgmt.state.game.Player;
import dgmtap.dgmt.state.game.RoundLog;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.PeerMessage.Round;
import dgmtap.dgmt.wire.RoundHash;
import dgmtap.field.FieldWriter;
import dgmtap.finding.Evidence;
import dgmtap.finding.FindingText;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Looks for what a round hash that matches nothing is really the hash of. */
public final class RoundHashDiagnosis {
    /** The rounds of the named peer that are tried lie within this many of the round with the hash. */
    private static final int DIAGNOSED_ROUNDS = 30;
    /** A cheater can send any number of versions of a round. */
    private static final int MAX_CANDIDATES = 2 * DIAGNOSED_ROUNDS;

    private static final String HASHED = "the round that was hashed";
    private static final int SIZE = RoundHash.BYTE_COUNT;
    private static final int SESSION_ID_BYTES = 8;
    private static final int ROUND_NUMBER_BYTES = 4;

    /** Wrong ways to turn the right Round Data into 20 bytes. */
    private static final List<Map.Entry<String, UnaryOperator<Bytes>>> WRONG_HASHES = List.of(
            entry("a SHA-256 cut to 20 bytes", data -> data.digest("SHA-256").first(SIZE)),
            entry(
                    "the last 20 bytes of a SHA-256",
                    data -> data.digest("SHA-256").from(32 - SIZE)),
            entry("a SHA-512 cut to 20 bytes", data -> data.digest("SHA-512").first(SIZE)),
            entry("a SHA3-256 cut to 20 bytes", data -> data.digest("SHA3-256").first(SIZE)),
            entry("an MD5 with four zeros after it", data -> data.digest("MD5").concat(Bytes.wrap(new byte[4]))),
            entry(
                    "an MD5 with four zeros before it",
                    data -> Bytes.wrap(new byte[4]).concat(data.digest("MD5"))),
            entry("the SHA-1 of the SHA-1", data -> data.sha1().sha1()),
            entry("the SHA-1 with its bytes reversed", data -> data.sha1().reversed()),
            entry("the SHA-1 as five little-endian words", data -> withWordsReversed(data.sha1())),
            entry(
                    "the SHA-1 as hexadecimal text, cut to 20 characters",
                    data -> Bytes.utf8(data.sha1().hex()).first(SIZE)),
            entry(
                    "the SHA-1 as hexadecimal text, cut to 20 characters",
                    data -> Bytes.utf8(data.sha1().hex().toUpperCase(Locale.ROOT))
                            .first(SIZE)),
            entry(
                    "the SHA-1 of the Round Data as hexadecimal text",
                    data -> Bytes.utf8(data.hex()).sha1()),
            entry(
                    "the SHA-1 of the Round Data after it was decoded as text",
                    data -> Bytes.utf8(data.text()).sha1()));

    /** Why a hash matches no round, with the round that it was taken from. */
    public record Cause(String explanation, Evidence round) {}

    private RoundHashDiagnosis() {}

    /** Returns the slip in words, for a hash that was given for {@code named} in the round with this number. */
    public static Optional<Cause> findSlip(Bytes hash, long roundNumber, Player named) {
        for (Player other : named.game().players()) {
            RoundLog.Entry hashed = other.log().withHash(hash);
            if (hashed != null) {
                return Optional.of(new Cause(
                        "it is the hash of a round of " + other.name() + "'s, so it belongs beside peer ID "
                                + other.peerId() + " and not " + named.peerId()
                                + "; put each hash beside the ID of the peer who sent the data",
                        hashed.asEvidence(HASHED, "")));
            }
        }
        return named.log().between(roundNumber - DIAGNOSED_ROUNDS, roundNumber + DIAGNOSED_ROUNDS).stream()
                .flatMap(List::stream)
                .limit(MAX_CANDIDATES)
                .flatMap(entry -> findSlip(hash, entry).stream())
                .findFirst();
    }

    private static Optional<Cause> findSlip(Bytes hash, RoundLog.Entry entry) {
        Decoded round = entry.decoded();
        Optional<String> wrongInput = wrongInputs(round).stream()
                .filter(input -> input.getValue().sha1().equals(hash))
                .map(input -> "it is the hash of " + input.getKey()
                        + "; take the SHA-1 of the Round Data alone, from the session ID to the last hash entry"
                        + nameBytes(entry, input.getValue()))
                .findFirst();
        return wrongInput
                .or(() -> WRONG_HASHES.stream()
                        .filter(wrong ->
                                wrong.getValue().apply(round.signedBytes()).equals(hash))
                        .map(wrong -> "it is " + wrong.getKey()
                                + "; send the 20 bytes of the SHA-1 of the Round Data as they are")
                        .findFirst())
                .map(explanation -> new Cause(explanation, entry.asEvidence(HASHED, "")));
    }

    /** Returns a clause that names the hashed bytes, or nothing unless they are one run at one place in the frame. */
    private static String nameBytes(RoundLog.Entry entry, Bytes input) {
        Decoded round = entry.decoded();
        int start = input.isEmpty() ? -1 : round.frame().indexOf(input, 0);
        if (start < 0 || round.frame().indexOf(input, start + 1) >= 0) {
            return "";
        }
        ByteRange hashed = entry.onWire(new ByteRange(start, start + input.size()));
        ByteRange right = entry.onWire(round.signedRange());
        return hashed == null || right == null
                ? ""
                : "; it hashes bytes " + FindingText.span(hashed) + " of round " + entry.number() + ", and must hash "
                        + FindingText.span(right);
    }

    private static List<Map.Entry<String, Bytes>> wrongInputs(Decoded decoded) {
        Bytes frame = decoded.frame();
        Bytes data = decoded.signedBytes();
        int type = decoded.typeOffset();
        int hashCount = ((Round) requireNonNull(decoded.message())).hashes().size();
        int movesStart = SESSION_ID_BYTES + ROUND_NUMBER_BYTES;
        int movesEnd = data.size() - 1 - hashCount * (1 + SIZE);
        return List.of(
                entry("a whole frame", frame),
                entry("a whole payload", frame.from(type)),
                entry("Round Data and signature", frame.from(type + 1)),
                entry("Round Data and signature", data.concat(decoded.signature())),
                entry("type byte and Round Data", frame.slice(type, type + 1).concat(data)),
                entry(
                        "a frame up to the end of its Round Data",
                        frame.first(decoded.signedRange().end())),
                entry(
                        "Round Data and signature size",
                        data.concat(new FieldWriter()
                                .u16(decoded.signature().size())
                                .toBytes())),
                entry("the signature", decoded.signature()),
                entry("Round Data without its session ID", data.from(SESSION_ID_BYTES)),
                entry("Round Data without its session ID and round number", data.from(movesStart)),
                entry("Round Data without its array of hashes", data.first(movesEnd)),
                entry(
                        "Round Data with an empty array of hashes",
                        data.first(movesEnd).concat(Bytes.wrap(new byte[1]))),
                entry("the round number and the moves", data.slice(SESSION_ID_BYTES, movesEnd)),
                entry("the moves alone", data.slice(movesStart, movesEnd)),
                entry("the moves alone", data.slice(movesStart + 1, movesEnd)),
                entry("no bytes at all", Bytes.EMPTY));
    }

    private static Bytes withWordsReversed(Bytes hash) {
        return IntStream.range(0, SIZE / 4)
                .mapToObj(word -> hash.slice(4 * word, 4 * word + 4).reversed())
                .reduce(Bytes.EMPTY, Bytes::concat);
    }
}

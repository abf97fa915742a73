package dgmtap.dgmt.diagnosis;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.state.game.Player;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.RoundHash;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Looks for what a round hash that matches nothing is really the hash of. */
public final class RoundHashDiagnosis {
    private RoundHashDiagnosis() {}

    private static final int DIAGNOSED_ROUNDS = 30;

    /** Returns the slip in words, for a hash that was given for {@code named} in the round with this number. */
    public static Optional<String> findSlip(Bytes hash, long roundNumber, Player named) {
        for (Player other : named.game().players()) {
            if (other.log().contains(hash)) {
                return Optional.of("it is the hash of a round of " + other.name() + "'s");
            }
        }
        return named.log().between(roundNumber - DIAGNOSED_ROUNDS, roundNumber + DIAGNOSED_ROUNDS).stream()
                .flatMap(List::stream)
                .flatMap(entry -> wrongInputs(entry.decoded()).entrySet().stream())
                .filter(input -> input.getValue().equals(hash))
                .findFirst()
                .map(input -> "it is " + input.getKey() + "; take the SHA-1 of the Round Data alone");
    }

    private static Map<String, Bytes> wrongInputs(Decoded decoded) {
        Bytes frame = decoded.frame();
        Bytes data = decoded.signedBytes();
        int type = decoded.typeOffset();
        return Map.of(
                "the hash of a whole frame", frame.sha1(),
                "the hash of a whole payload", frame.from(type).sha1(),
                "the hash of Round Data and signature", frame.from(type + 1).sha1(),
                "the hash of type byte and Round Data",
                        frame.slice(type, type + 1).concat(data).sha1(),
                "a SHA-256 cut to 20 bytes", data.digest("SHA-256").first(RoundHash.BYTE_COUNT));
    }
}

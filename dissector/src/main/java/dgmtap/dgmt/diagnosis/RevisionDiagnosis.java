package dgmtap.dgmt.diagnosis;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.slip.Site;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.ClientMessage;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.DgmtMessage;
import dgmtap.dgmt.wire.Revision;
import dgmtap.field.Field;
import java.util.List;
import java.util.Optional;

/** Says how a frame in one revision's layout differs from what another revision has. */
public final class RevisionDiagnosis {
    private RevisionDiagnosis() {}

    /** Returns the fields that the frame lacks or has too many, in words that follow "X from Y". */
    public static Optional<String> findDifference(Decoded decoded, Revision expected) {
        List<String> sent = names(decoded.fields());
        DgmtMessage message = decoded.message();
        if (sent.contains("x509") && expected.isCurrent()) {
            return Optional.of("has its key in X.509");
        } else if ((sent.contains("modulus") || sent.contains("p")) && expected.isLegacy()) {
            return Optional.of("has its key as numbers, and not in X.509");
        } else if (message == null
                || message instanceof ClientMessage.Encrypting
                || message instanceof ClientMessage.JoinLobby) {
            return Optional.empty();
        }
        Bytes proper;
        try {
            proper = Codec.encode(message, Channel.SERVER, expected);
        } catch (IllegalArgumentException e) {
            // The expected revision has no code for the answer.
            return Optional.empty();
        }
        List<String> wanted = names(Codec.fields(proper, Channel.SERVER, expected));
        List<String> missing =
                wanted.stream().filter(name -> !sent.contains(name)).toList();
        List<String> extra =
                sent.stream().filter(name -> !wanted.contains(name)).toList();
        if (missing.isEmpty() == extra.isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(
                extra.isEmpty()
                        ? "lacks " + String.join(", ", missing)
                        : "should not have " + String.join(", ", extra));
    }

    private static List<String> names(List<Field> tree) {
        return Site.flatten(tree).stream()
                .map(Field::name)
                .filter(name -> !name.endsWith("_size"))
                .distinct()
                .toList();
    }
}

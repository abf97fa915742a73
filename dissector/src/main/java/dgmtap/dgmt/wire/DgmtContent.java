package dgmtap.dgmt.wire;

import dgmtap.bytes.ByteRange;
import dgmtap.dgmt.wire.PeerMessage.Round;
import dgmtap.field.Field;
import dgmtap.field.Value;
import dgmtap.protocol.Content;
import dgmtap.text.Words;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A decoded frame as people see it.
 *
 * @param revealed fields that are not in the frame as such, but were decrypted from it
 */
public record DgmtContent(Decoded decoded, List<Field> revealed) implements Content {
    @Override
    public List<Field> fields() {
        return Stream.concat(decoded.fields().stream(), revealed.stream()).toList();
    }

    @Override
    public String type() {
        return decoded.typeName();
    }

    @Override
    public String summary() {
        Unwrapped unwrapped = Unwrapped.of(decoded);
        Decoded inner = unwrapped.inner();
        DgmtMessage message = inner.message();
        String relay = unwrapped.isRelayed() ? "peer " + unwrapped.originId() + "'s " + inner.typeName() + " " : "";
        String secrets = revealed.stream()
                .flatMap(group -> group.value().children().stream())
                .filter(field -> field.value() instanceof Value.Text)
                .map(field -> " " + field.name() + "=" + field.value().display())
                .collect(Collectors.joining());
        String summary = message == null ? "(" + Words.count(inner.frame().size(), "byte") + ")" : message.summary();
        return (relay + summary + secrets).strip();
    }

    @Override
    public Interest interest() {
        DgmtMessage message = Unwrapped.of(decoded).inner().message();
        if (message instanceof Round round) {
            return round.moves().isEmpty() ? Interest.IDLE : Interest.RECURRING;
        }
        return message instanceof KeepAlive ? Interest.IDLE : Interest.NOTABLE;
    }

    @Override
    public @Nullable ByteRange signedRange() {
        Unwrapped unwrapped = Unwrapped.of(decoded);
        return unwrapped.inner().message() instanceof PeerMessage.Signed
                ? unwrapped.inner().signedRange().shift(unwrapped.offset())
                : null;
    }
}

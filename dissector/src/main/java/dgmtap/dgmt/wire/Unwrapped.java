package dgmtap.dgmt.wire;

import org.jspecify.annotations.Nullable;

/**
 * A peer message with its MESSAGE_FROM wrappers taken off.
 *
 * @param inner the innermost frame that was reached; still a MESSAGE_FROM if the nesting is too deep
 * @param depth how many wrappers were taken off
 * @param offset where it starts in the outermost frame
 * @param originId whom the innermost wrapper names; null if there is no wrapper
 */
public record Unwrapped(
        Decoded inner, int depth, int offset, @Nullable Integer originId) {
    public static Unwrapped of(Decoded outer) {
        Unwrapped result = new Unwrapped(outer, 0, 0, null);
        for (int depth = 0; depth < PeerMessage.MessageFrom.MAX_DEPTH; depth++) {
            if (!(result.inner.message() instanceof PeerMessage.MessageFrom wrapper)) {
                break;
            }
            result = new Unwrapped(
                    Codec.decode(wrapper.frame(), Channel.PEER, outer.revision()),
                    depth + 1,
                    result.offset + result.inner.end() - wrapper.frame().size(),
                    wrapper.fromPeerId());
        }
        return result;
    }

    public boolean isRelayed() {
        return originId != null;
    }
}

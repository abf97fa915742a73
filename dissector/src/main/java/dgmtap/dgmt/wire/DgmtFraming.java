package dgmtap.dgmt.wire;

import static java.util.Objects.requireNonNull;

import dgmtap.bytes.Bytes;
import dgmtap.protocol.Framing;
import java.util.stream.Stream;

/**
 * Finds the frames of DGMT and DGMTP2P alike. Each frame is cut by its own magic, so that a wrong magic can be
 * reported.
 *
 * <pre>
 * "DGMT"    size(2) payload
 * "DGMTP2P" size(2) payload
 * The size counts the whole frame, header included.
 * </pre>
 */
public final class DgmtFraming implements Framing {
    public static final DgmtFraming INSTANCE = new DgmtFraming();

    private DgmtFraming() {}

    @Override
    public int frameSize(Bytes bytes) {
        if (Channel.PEER.magic().startsWith(bytes)) {
            return INCOMPLETE;
        }
        Channel channel = Channel.of(bytes);
        if (channel == null) {
            return CORRUPT;
        }
        if (bytes.size() < channel.headerByteCount()) {
            return INCOMPLETE;
        }
        int size = bytes.u16(channel.magic().size());
        return size < channel.headerByteCount() ? CORRUPT : size;
    }

    @Override
    public boolean hasMagic() {
        return true;
    }

    @Override
    public Match opens(Bytes fromInitiator, Bytes fromAcceptor) {
        Match one = opens(fromInitiator);
        Match other = opens(fromAcceptor);
        return one == Match.YES || other == Match.NO ? one : other;
    }

    /** The magic is enough, however wrong the rest may be, unless it is merely the start of a text. */
    private static Match opens(Bytes firstBytes) {
        if (Channel.of(firstBytes) == null) {
            return Channel.SERVER.magic().startsWith(firstBytes) ? Match.NEEDS_MORE : Match.NO;
        }
        Bytes head = firstBytes.first(Channel.PEER.headerByteCount() + 3);
        for (int i = 0; i < head.size(); i++) {
            if (head.u8(i) < '\t' || head.u8(i) >= 0x80) {
                return Match.YES;
            }
        }
        return head.size() < Channel.PEER.headerByteCount() + 3 ? Match.NEEDS_MORE : Match.NO;
    }

    /** A whole frame that decodes, with nothing behind it but the start of another. */
    @Override
    public Match resumes(Bytes bytes) {
        int size = frameSize(bytes);
        if (size == CORRUPT) {
            return Match.NO;
        } else if (size == INCOMPLETE) {
            return Match.NEEDS_MORE;
        }
        Channel channel = requireNonNull(Channel.of(bytes));
        int typeOffset = channel.headerByteCount();
        if (size > typeOffset && bytes.size() > typeOffset && !MessageType.exists(channel, bytes.u8(typeOffset))) {
            return Match.NO;
        } else if (size > bytes.size()) {
            return Match.NEEDS_MORE;
        }
        Bytes frame = bytes.first(size);
        boolean decodes = Stream.of(Revision.values())
                .anyMatch(revision -> Codec.decode(frame, channel, revision).message() != null);
        return decodes && Channel.SERVER.magic().startsWith(bytes.from(size).first(4)) ? Match.YES : Match.NO;
    }
}

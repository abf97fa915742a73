package dgmtap.dgmt.check;

import dgmtap.stream.Endpoint;
import dgmtap.stream.Side;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One peer's end of a link. */
final class LinkEnd {
    final Endpoint endpoint;
    final SilenceCheck silence;
    /** By the peer ID that relays give, and under {@link #DIRECT} for the end's own rounds. */
    final Map<Integer, RoundStream> streams = new HashMap<>();

    static final int DIRECT = -1;

    /** Who the handshake says that it is. */
    @Nullable
    Integer claimedId;
    /** Who that is, if the claim is true. */
    @Nullable
    Member presumed;
    /** Whose key its messages are held to. */
    @Nullable
    Member member;
    /** Whether a signature has shown that it has that key. */
    boolean isProven;
    /**
     * The next frame was found by searching. It could be the inside of a relay whose header was lost, and so somebody
     * else's message.
     */
    boolean isResuming;

    long searchedAtChange = -1;
    int trialCount;
    boolean hasWaited;

    LinkEnd(Endpoint endpoint, Side side, boolean isResuming) {
        this.endpoint = endpoint;
        this.silence = new SilenceCheck(side);
        this.isResuming = isResuming;
    }

    @Nullable
    Integer peerId() {
        return member != null ? Integer.valueOf(member.peerId()) : claimedId;
    }

    String name() {
        Member known = member != null ? member : presumed;
        return known != null ? known.name() : claimedId != null ? "peer " + claimedId : endpoint.toString();
    }
}

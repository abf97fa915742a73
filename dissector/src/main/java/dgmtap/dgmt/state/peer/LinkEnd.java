package dgmtap.dgmt.state.peer;

import static java.util.Objects.requireNonNullElse;

import dgmtap.dgmt.state.connection.KeepAliveTimer;
import dgmtap.dgmt.state.lobby.Member;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Side;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One peer's end of a link. */
public final class LinkEnd {
    final Endpoint endpoint;
    private final KeepAliveTimer keepAlive;
    /** By the peer ID that relays give, and under {@link #DIRECT} for the end's own rounds. */
    final Map<Integer, RoundStream> streams = new HashMap<>();

    private static final int DIRECT = -1;

    /** The peer ID that the handshake gives for this end. */
    @Nullable
    Integer claimedId;
    /** The member with that ID, if the claim is true. */
    @Nullable
    Member presumed;
    /** The member with whose key this end's signatures are verified. */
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
    int keySearchCount;
    boolean hasWaited;

    LinkEnd(Endpoint endpoint, Side side, boolean isResuming) {
        this.endpoint = endpoint;
        this.keepAlive = new KeepAliveTimer(side);
        this.isResuming = isResuming;
    }

    /** Returns the member's peer ID, or else the claimed one, or null. */
    public @Nullable Integer peerId() {
        return member != null ? Integer.valueOf(member.peerId()) : claimedId;
    }

    /** Returns the best known name for findings: the member's, the claimed peer ID, or the address. */
    public String name() {
        Member known = likelyMember();
        return known != null ? known.name() : claimedId != null ? "peer " + claimedId : endpoint.toString();
    }

    public Endpoint endpoint() {
        return endpoint;
    }

    public KeepAliveTimer keepAlive() {
        return keepAlive;
    }

    public @Nullable Integer claimedId() {
        return claimedId;
    }

    public @Nullable Member presumed() {
        return presumed;
    }

    public @Nullable Member member() {
        return member;
    }

    public boolean isProven() {
        return isProven;
    }

    public boolean isResuming() {
        return isResuming;
    }

    /** Returns the member that this end is tied to, or else the one that it claims to be, or null. */
    public @Nullable Member likelyMember() {
        return member != null ? member : presumed;
    }

    /** Records that a signature sent directly by this end has verified. */
    public void markProven() {
        isProven = true;
    }

    /** Sets whether the next frame follows lost bytes, and so may be the inside of a relay. */
    public void setResuming(boolean resuming) {
        isResuming = resuming;
    }

    /** Returns the rounds that this end relays for a peer ID, or its own rounds for null. */
    public RoundStream stream(@Nullable Integer originId) {
        return streams.computeIfAbsent(requireNonNullElse(originId, DIRECT), any -> new RoundStream());
    }

    public Collection<RoundStream> streams() {
        return streams.values();
    }

    /** Records that a message from this end, which may have been any round, was lost or not understood. */
    public void noteGap() {
        stream(null);
        streams.values().forEach(RoundStream::noteGap);
    }
}

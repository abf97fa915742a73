package dgmtap.dgmt.state.peer;

import static java.util.Objects.requireNonNullElse;

import dgmtap.dgmt.event.ObservedMessage;
import dgmtap.dgmt.state.connection.KeepAliveTimer;
import dgmtap.dgmt.state.lobby.Member;
import dgmtap.protocol.FrameEvent;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Side;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One peer's end of a link. */
public final class LinkEnd {
    final Endpoint endpoint;
    final Rejoin rejoin = new Rejoin(this);
    private final LinkIdentity link;
    private final LinkDirection direction;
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

    /** Whether the other end has yet to react to this end's latest step of the handshake. */
    boolean hasUnansweredStep;

    private @Nullable HandshakeFault handshakeFault;
    private boolean isFaultTaken;

    LinkEnd(LinkIdentity link, FrameEvent first, Side side, boolean fromStart) {
        this.link = link;
        this.endpoint = first.connection().endpoint(side);
        this.direction = new LinkDirection(first.moment(), fromStart);
        this.keepAlive = new KeepAliveTimer(side);
        this.isResuming = !fromStart;
    }

    public LinkIdentity link() {
        return link;
    }

    public LinkEnd opposite() {
        return link.opposite(this);
    }

    /** Returns how much the capture shows of what this end sends. */
    public LinkDirection direction() {
        return direction;
    }

    /** Returns true once after each of this end's steps of the handshake. */
    public boolean takeUnansweredStep() {
        boolean wasUnanswered = hasUnansweredStep;
        hasUnansweredStep = false;
        return wasUnanswered;
    }

    /** Records why the other end has to reject a step that this end sent. Only the first fault is kept. */
    public void recordHandshakeFault(HandshakeFault fault) {
        handshakeFault = requireNonNullElse(handshakeFault, fault);
    }

    /**
     * Returns the fault in this end's steps before that message, or null if there is none or it was returned before.
     */
    public @Nullable HandshakeFault takeHandshakeFault(ObservedMessage reaction) {
        if (handshakeFault == null || isFaultTaken || handshakeFault.index() > reaction.index()) {
            return null;
        }
        isFaultTaken = true;
        return handshakeFault;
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
        direction.noteGap();
        stream(null);
        streams.values().forEach(RoundStream::noteGap);
    }
}

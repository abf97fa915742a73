package dgmtap.dgmt.state.peer;

import dgmtap.dgmt.event.ObservedMessage;
import dgmtap.dgmt.state.lobby.Member;
import dgmtap.dgmt.wire.DgmtMessage;
import dgmtap.dgmt.wire.Handshake;
import dgmtap.dgmt.wire.KeepAlive;
import dgmtap.dgmt.wire.PeerMessage;
import dgmtap.dgmt.wire.PeerMessage.ConnectionAccepted;
import dgmtap.dgmt.wire.PeerMessage.ConnectionAcknowledged;
import dgmtap.dgmt.wire.PeerMessage.ConnectionRequest;
import dgmtap.dgmt.wire.PeerMessage.HelloFromPeer;
import dgmtap.finding.Place;
import dgmtap.protocol.FrameEvent;
import dgmtap.stream.Connection;
import dgmtap.stream.Side;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Tracks the handshake of a peer link: three steps in 1.2, and one hello from each end in 1.1. */
public final class HandshakeTracker {
    /** How long a peer may take to answer a CONNECTION_REQUEST or close the link. */
    public static final Duration REPLY_TIMEOUT = Duration.ofSeconds(15);

    private final LinkIdentity identity;
    private final Connection connection;
    private final Set<LinkEnd> done = new HashSet<>();
    private boolean tracked;
    private boolean sawMessage;
    private @Nullable LinkEnd dialler;
    private @Nullable Handshake request;
    private @Nullable Place requestPlace;
    private @Nullable Handshake accepted;
    private @Nullable HelloFromPeer firstHello;

    public HandshakeTracker(LinkIdentity identity, Connection connection, boolean fromStart) {
        this.identity = identity;
        this.connection = connection;
        this.tracked = fromStart;
    }

    /** Whether every message of the link has been seen. */
    public boolean isTracked() {
        return tracked;
    }

    /** Returns how far the handshake has got, for display. */
    public String describe() {
        if (done.size() == 2) {
            return "handshake complete";
        }
        return tracked ? "handshake incomplete" : "seen in part";
    }

    /** Records that a message was lost, so that no later one counts as out of order. */
    public void loseTrack() {
        tracked = false;
        sawMessage = true;
    }

    /** Tells the link's identity which IDs a message claims, and returns whether the message opens a handshake. */
    public boolean takeClaims(@Nullable DgmtMessage message, LinkEnd sender) {
        if (message instanceof HelloFromPeer hello && !done.contains(sender)) {
            identity.claim(sender, hello.lobbyId(), hello.peerId());
            return true;
        }
        Handshake claims = message instanceof ConnectionRequest first
                ? first.handshake()
                : message instanceof PeerMessage.HandshakeAnswer answer ? answer.handshake() : null;
        if (claims != null && request == null) {
            LinkEnd initiator = message instanceof ConnectionAccepted ? identity.opposite(sender) : sender;
            identity.claim(initiator, claims.lobbyId(), claims.initiatorId());
            identity.claim(identity.opposite(initiator), claims.lobbyId(), claims.listenerId());
        }
        return message instanceof ConnectionRequest;
    }

    public @Nullable LinkEnd dialler() {
        return dialler;
    }

    /** Takes each event but a gap. Returns where a CONNECTION_REQUEST was seen if it has just timed out, or null. */
    public @Nullable Place expireRequest(FrameEvent event) {
        Place pending = requestPlace;
        boolean isOverdue = pending != null
                && tracked
                && event.kind() != FrameEvent.Kind.ENDED
                && event.moment().isLaterThan(pending.moment(), REPLY_TIMEOUT);
        if (isOverdue || event.kind() != FrameEvent.Kind.FRAME) {
            requestPlace = null;
        }
        return isOverdue ? pending : null;
    }

    /** Takes each understood message. Returns null for a keep-alive, and for ordinary traffic after the handshake. */
    public @Nullable HandshakeStep advance(ObservedMessage observed, LinkEnd sender) {
        DgmtMessage message = observed.outer().message();
        if (message instanceof KeepAlive) {
            return null;
        }
        tracked |= !sawMessage && message instanceof ConnectionRequest;
        sawMessage = true;
        if (message instanceof ConnectionRequest first) {
            return onRequest(observed, sender, first.handshake());
        } else if (message instanceof ConnectionAccepted second) {
            return onAccepted(sender, second.handshake());
        } else if (message instanceof ConnectionAcknowledged third) {
            return onAcknowledged(sender, third.handshake());
        } else if (message instanceof HelloFromPeer hello) {
            return onHello(sender, hello);
        }
        return done.contains(sender) || !tracked ? null : ignored(sender, HandshakeStep.Disorder.BEFORE_COMPLETION);
    }

    private HandshakeStep onRequest(ObservedMessage observed, LinkEnd sender, Handshake sent) {
        if (request != null) {
            return ignored(sender, HandshakeStep.Disorder.REPEATED);
        }
        HandshakeStep.Disorder disorder = connection.openingSeen() && sender != identity.end(Side.INITIATOR)
                ? firstDisorder(HandshakeStep.Disorder.REQUEST_FROM_ACCEPTOR)
                : null;
        request = sent;
        requestPlace = observed.place();
        dialler = sender;
        Member listener = identity.listenerAt(identity.opposite(sender));
        if (listener != null && (listener.lobby().id() != sent.lobbyId() || listener.peerId() != sent.listenerId())) {
            identity.dropClaims(listener, identity.opposite(sender));
            return new HandshakeStep(identity, sender, disorder, true, listener, true, false, null, null);
        }
        if (sent.initiatorId() == sent.listenerId()) {
            sender.claimedId = null;
            sender.presumed = null;
        }
        boolean isReused = recordChallenge(sender, sent.initiatorChallenge());
        return new HandshakeStep(identity, sender, disorder, true, listener, false, isReused, null, null);
    }

    private HandshakeStep onAccepted(LinkEnd sender, Handshake sent) {
        if (request == null || accepted != null || sender == dialler) {
            return ignored(sender, HandshakeStep.Disorder.WITHOUT_REQUEST);
        }
        accepted = sent;
        requestPlace = null;
        Handshake expected = request.answeredWith(sent.listenerChallenge());
        boolean isReused = recordChallenge(sender, sent.listenerChallenge());
        return new HandshakeStep(identity, sender, null, true, null, false, isReused, expected, null);
    }

    private HandshakeStep onAcknowledged(LinkEnd sender, Handshake sent) {
        boolean wasDone = !done.add(sender);
        done.add(identity.opposite(sender));
        if (request == null || accepted == null || sender != dialler || wasDone) {
            return ignored(sender, HandshakeStep.Disorder.WITHOUT_ACCEPTANCE);
        }
        // If the second step was wrong, repeating either it or the first is no new fault.
        Handshake expected = sent.equals(accepted) ? accepted : request.answeredWith(accepted.listenerChallenge());
        return new HandshakeStep(identity, sender, null, true, null, false, false, expected, null);
    }

    private HandshakeStep onHello(LinkEnd sender, HelloFromPeer hello) {
        if (!done.add(sender)) {
            return ignored(sender, HandshakeStep.Disorder.REPEATED);
        }
        LinkEnd acceptor = identity.end(Side.ACCEPTOR);
        Member listener = identity.listenerAt(acceptor);
        boolean isMisaddressed = false;
        if (listener != null
                && (hello.lobbyId() != listener.lobby().id()
                        || (sender == acceptor && hello.peerId() != listener.peerId()))) {
            isMisaddressed = true;
            identity.dropClaims(listener, acceptor);
        }
        HelloFromPeer otherHello = firstHello;
        firstHello = hello;
        return new HandshakeStep(identity, sender, null, true, listener, isMisaddressed, false, null, otherHello);
    }

    /** Remembers a challenge, and returns whether its sender has used it with another peer. */
    private boolean recordChallenge(LinkEnd sender, long challenge) {
        Member own = sender.likelyMember();
        Member counterpart = identity.opposite(sender).likelyMember();
        return own != null
                && counterpart != null
                && own.recordChallenge(challenge, counterpart.info().endpoint());
    }

    private HandshakeStep ignored(LinkEnd sender, HandshakeStep.Disorder disorder) {
        return new HandshakeStep(identity, sender, firstDisorder(disorder), false, null, false, false, null, null);
    }

    /** After one message out of order, neither side's state is known, so this returns null for all later ones. */
    private HandshakeStep.@Nullable Disorder firstDisorder(HandshakeStep.Disorder disorder) {
        boolean wasTracked = tracked;
        tracked = false;
        return wasTracked ? disorder : null;
    }
}

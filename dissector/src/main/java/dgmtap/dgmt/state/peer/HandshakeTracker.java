package dgmtap.dgmt.state.peer;

import dgmtap.dgmt.event.ObservedMessage;
import dgmtap.dgmt.wire.DgmtMessage;
import dgmtap.dgmt.wire.Handshake;
import dgmtap.dgmt.wire.KeepAlive;
import dgmtap.dgmt.wire.MessageType;
import dgmtap.dgmt.wire.PeerMessage;
import dgmtap.dgmt.wire.PeerMessage.ConnectionAccepted;
import dgmtap.dgmt.wire.PeerMessage.ConnectionAcknowledged;
import dgmtap.dgmt.wire.PeerMessage.ConnectionRequest;
import dgmtap.dgmt.wire.PeerMessage.HelloFromPeer;
import dgmtap.finding.Evidence;
import dgmtap.finding.Place;
import dgmtap.protocol.FrameEvent;
import dgmtap.stream.Connection;
import dgmtap.stream.Moment;
import dgmtap.stream.Side;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Tracks the handshake of a peer link: three steps in 1.2, and one hello from each end in 1.1. */
public final class HandshakeTracker {
    /** How long a peer may take to answer a step of the handshake or close the link. */
    public static final Duration REPLY_TIMEOUT = Duration.ofSeconds(15);

    private final LinkIdentity identity;
    private final Connection connection;
    private final Set<LinkEnd> done = new HashSet<>();
    private boolean tracked;
    private boolean sawMessage;
    private @Nullable LinkEnd dialler;
    private @Nullable Handshake request;
    private @Nullable UnansweredStep unanswered;
    private @Nullable Handshake accepted;
    private @Nullable HelloFromPeer firstHello;
    private @Nullable Evidence previous;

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

    /** A step of the handshake to which the other end has to answer, unless it closes the link. */
    public record UnansweredStep(MessageType type, LinkEnd sender, Place place) {}

    /** Takes each event of the link. Returns the step whose answer has just become overdue, or null. */
    public @Nullable UnansweredStep expire(FrameEvent event) {
        LinkDirection direction = identity.end(event.sender()).direction();
        switch (event.kind()) {
            case FRAME -> direction.noteFrame(event.moment());
            case CLOSED, RESET -> {
                direction.noteClose();
                endHandshake(event.moment());
            }
            default -> unanswered = null;
        }
        UnansweredStep pending = unanswered;
        boolean isOverdue =
                pending != null && tracked && event.moment().isLaterThan(pending.place.moment(), REPLY_TIMEOUT);
        if (isOverdue || event.kind() != FrameEvent.Kind.FRAME) {
            unanswered = null;
        }
        return isOverdue ? pending : null;
    }

    private void endHandshake(Moment moment) {
        identity.end(Side.INITIATOR).direction().endHandshake(moment);
        identity.end(Side.ACCEPTOR).direction().endHandshake(moment);
    }

    /** Takes each understood message. Returns null for a keep-alive, and for ordinary traffic after the handshake. */
    public @Nullable HandshakeStep advance(ObservedMessage observed, LinkEnd sender) {
        HandshakeStep step = stepOf(observed, sender);
        if (step != null && step.counts()) {
            previous = Evidence.of("the step before", observed.place());
        }
        return step;
    }

    private @Nullable HandshakeStep stepOf(ObservedMessage observed, LinkEnd sender) {
        DgmtMessage message = observed.outer().message();
        if (message instanceof KeepAlive) {
            return null;
        }
        tracked |= !sawMessage && message instanceof ConnectionRequest;
        sawMessage = true;
        if (message instanceof ConnectionRequest first) {
            return onRequest(observed, sender, first.handshake());
        } else if (message instanceof ConnectionAccepted second) {
            return onAccepted(observed, sender, second.handshake());
        } else if (message instanceof ConnectionAcknowledged third) {
            return onAcknowledged(observed, sender, third.handshake());
        } else if (message instanceof HelloFromPeer hello) {
            return onHello(observed, sender, hello);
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
        dialler = sender;
        awaitAnswer(observed, MessageType.CONNECTION_REQUEST, sender);
        Addressee addressee = Addressee.of(sender.opposite(), sent.lobbyId(), sent.listenerId());
        if (sent.initiatorId() == sent.listenerId() && (addressee == null || !addressee.isMisaddressed())) {
            sender.claimedId = null;
            sender.presumed = null;
        }
        return opening(sender, disorder, addressee, sender.opposite(), null);
    }

    private HandshakeStep onAccepted(ObservedMessage observed, LinkEnd sender, Handshake sent) {
        if (sender == dialler && accepted != null && done.isEmpty()) {
            return ignored(sender, HandshakeStep.Disorder.ACCEPTED_FOR_ACKNOWLEDGED);
        } else if (request == null || accepted != null || sender == dialler) {
            return ignored(sender, HandshakeStep.Disorder.WITHOUT_REQUEST);
        }
        accepted = sent;
        awaitAnswer(observed, MessageType.CONNECTION_ACCEPTED, sender);
        return answer(sender, request.answeredWith(sent.listenerChallenge()));
    }

    private HandshakeStep onAcknowledged(ObservedMessage observed, LinkEnd sender, Handshake sent) {
        boolean wasDone = !done.add(sender);
        done.add(sender.opposite());
        unanswered = null;
        endHandshake(observed.moment());
        if (request != null && accepted == null && sender != dialler) {
            return ignored(sender, HandshakeStep.Disorder.ACKNOWLEDGED_FOR_ACCEPTED);
        } else if (request == null || accepted == null || sender != dialler || wasDone) {
            return ignored(sender, HandshakeStep.Disorder.WITHOUT_ACCEPTANCE);
        }
        sender.hasUnansweredStep = true;
        // If the second step was wrong, repeating either it or the first is no new fault.
        return answer(sender, sent.equals(accepted) ? accepted : request.answeredWith(accepted.listenerChallenge()));
    }

    private HandshakeStep onHello(ObservedMessage observed, LinkEnd sender, HelloFromPeer hello) {
        if (!done.add(sender)) {
            return ignored(sender, HandshakeStep.Disorder.REPEATED);
        }
        endHandshake(observed.moment());
        LinkEnd acceptor = identity.end(Side.ACCEPTOR);
        Addressee addressee = Addressee.of(acceptor, hello.lobbyId(), sender == acceptor ? hello.peerId() : null);
        HelloFromPeer otherHello = firstHello;
        firstHello = hello;
        return opening(sender, null, addressee, acceptor, otherHello);
    }

    private void awaitAnswer(ObservedMessage observed, MessageType type, LinkEnd sender) {
        unanswered = new UnansweredStep(type, sender, observed.place());
        sender.hasUnansweredStep = true;
    }

    /** Returns the step for a message that says whom the link is for. If that is wrong, its IDs are disregarded. */
    private HandshakeStep opening(
            LinkEnd sender,
            HandshakeStep.@Nullable Disorder disorder,
            @Nullable Addressee addressee,
            LinkEnd listenerEnd,
            @Nullable HelloFromPeer otherHello) {
        if (addressee == null) {
            return new HandshakeStep(identity, sender, disorder, true, null, false, null, otherHello, previous);
        } else if (addressee.isMisaddressed()) {
            identity.dropClaims(addressee.member(), listenerEnd);
        }
        return new HandshakeStep(
                identity,
                sender,
                disorder,
                true,
                addressee.member(),
                addressee.isMisaddressed(),
                null,
                otherHello,
                previous);
    }

    private HandshakeStep answer(LinkEnd sender, Handshake expected) {
        return new HandshakeStep(identity, sender, null, true, null, false, expected, null, previous);
    }

    private HandshakeStep ignored(LinkEnd sender, HandshakeStep.Disorder disorder) {
        return new HandshakeStep(identity, sender, firstDisorder(disorder), false, null, false, null, null, previous);
    }

    /** After one message out of order, neither side's state is known, so this returns null for all later ones. */
    private HandshakeStep.@Nullable Disorder firstDisorder(HandshakeStep.Disorder disorder) {
        boolean wasTracked = tracked;
        tracked = false;
        return wasTracked ? disorder : null;
    }
}

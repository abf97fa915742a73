package dgmtap.reference.dgmt.peer.links;

import static java.util.Objects.requireNonNull;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.DgmtMessage;
import dgmtap.dgmt.wire.Handshake;
import dgmtap.dgmt.wire.KeepAlive;
import dgmtap.dgmt.wire.PeerMessage;
import dgmtap.dgmt.wire.PeerMessage.ConnectionAccepted;
import dgmtap.dgmt.wire.PeerMessage.ConnectionAcknowledged;
import dgmtap.dgmt.wire.PeerMessage.ConnectionRequest;
import dgmtap.dgmt.wire.PeerMessage.HelloFromPeer;
import dgmtap.reference.dgmt.link.DgmtLink;
import dgmtap.reference.dgmt.peer.context.PeerContext;
import dgmtap.reference.dgmt.peer.context.PeerFault;
import dgmtap.reference.host.Host;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * One peer link and its handshake. A failure during the handshake closes only this connection: the member that it
 * claimed to be is not dropped, since anyone could have made the claim.
 *
 * <pre>
 * 1.2: initiator: CONNECTION_REQUEST, listener: CONNECTION_ACCEPTED, initiator: CONNECTION_ACKNOWLEDGED
 * 1.1: initiator: HELLO_FROM_PEER, listener: HELLO_FROM_PEER
 * </pre>
 */
final class PeerConnection implements DgmtLink.Receiver {
    private static final Duration HANDSHAKE_TIMEOUT = Duration.ofSeconds(10);
    /** The Java client of 2011 begins to listen only after the server has announced it. */
    private static final int CONNECT_ATTEMPTS = 5;

    private static final Duration CONNECT_INTERVAL = Duration.ofMillis(500);

    private final PeerContext context;
    private final PeerLinks links;
    private final DgmtLink link;
    private final int connectAttempt;
    private final Host.Cancellable timeout;
    private @Nullable LobbyMember member;
    private @Nullable Handshake handshake;
    /** The first frame of a handshake, kept until the server announces the member that it names. */
    private @Nullable Bytes earlyFrame;

    private boolean established;

    /**
     * Starts the handshake's timeout.
     *
     * @param target the member to connect to; null for an incoming connection
     * @param connectAttempt counts from 1; 0 for an incoming connection
     */
    PeerConnection(PeerContext context, PeerLinks links, @Nullable LobbyMember target, int connectAttempt) {
        this.context = context;
        this.links = links;
        this.member = target;
        this.connectAttempt = connectAttempt;
        this.link = new DgmtLink(context.host(), Channel.PEER, this);
        this.timeout = context.after(
                HANDSHAKE_TIMEOUT,
                () -> refuse(
                        earlyFrame == null ? "it did not finish the handshake" : "the server has not announced it"));
    }

    DgmtLink link() {
        return link;
    }

    boolean isUnidentifiedIncoming() {
        return connectAttempt == 0 && !established;
    }

    void send(Bytes frame) {
        link.send(frame);
    }

    void close() {
        timeout.cancel();
        link.close();
        links.forget(this);
    }

    /** Called when the server announces a member, who may be the sender of the frame that is being kept. */
    void retryEarlyFrame() {
        Bytes frame = earlyFrame;
        if (frame != null) {
            earlyFrame = null;
            link.resumeWith(frame);
        }
    }

    @Override
    public void opened() {
        if (member != null && links.revision().isLegacy()) {
            sendHello();
        } else if (member != null) {
            handshake = new Handshake(
                    links.membership().lobbyId(),
                    links.membership().peerId(),
                    member.peerId(),
                    context.random().nextLong(),
                    0);
            link.send(new ConnectionRequest(handshake), links.revision());
        }
    }

    @Override
    public void lost(String reason) {
        close();
        LobbyMember known = member;
        if (known != null && established) {
            context.log("the link to " + known.name() + " has ended: " + reason);
            links.unlink(known);
        } else if (known != null && !link.wasOpened() && connectAttempt < CONNECT_ATTEMPTS) {
            context.after(CONNECT_INTERVAL, () -> links.connect(known, connectAttempt + 1));
        } else if (known != null) {
            context.log("no link to " + known.name() + " at " + known.endpoint() + ": " + reason);
        }
    }

    @Override
    public void frame(Bytes frame) {
        Decoded decoded = Codec.decode(frame, Channel.PEER, links.revision());
        DgmtMessage message = decoded.message();
        if (established) {
            links.received(requireNonNull(member), decoded);
        } else if (message instanceof HelloFromPeer hello) {
            handleHello(hello, frame);
        } else if (message instanceof ConnectionRequest request && member == null) {
            handleRequest(request.handshake(), frame);
        } else if (message instanceof PeerMessage.HandshakeAnswer reply
                && handshake != null
                && (connectAttempt > 0) == (reply instanceof ConnectionAccepted)) {
            handleReply(reply.handshake(), decoded);
        } else if (!(message instanceof KeepAlive)) {
            refuse("it sent " + (message == null ? "a malformed frame" : decoded.typeName()) + " in the handshake");
        }
    }

    private void handleHello(HelloFromPeer hello, Bytes frame) {
        if (member == null && !identify(hello.peerId(), hello.lobbyId(), frame)) {
            return;
        } else if (hello.lobbyId() != links.membership().lobbyId()
                || hello.peerId() != requireNonNull(member).peerId()) {
            refuse("its handshake names " + hello.summary());
            return;
        } else if (connectAttempt == 0) {
            sendHello();
        }
        establish();
    }

    private void sendHello() {
        link.send(
                new HelloFromPeer(
                        links.membership().peerId(),
                        withFault(links.membership().lobbyId())),
                links.revision());
    }

    private void handleRequest(Handshake request, Bytes frame) {
        if (links.isInLobby() && request.listenerId() != links.membership().peerId()) {
            refuse("its handshake is for " + request);
        } else if (identify(request.initiatorId(), request.lobbyId(), frame)) {
            handshake = request.answeredWith(context.random().nextLong());
            Handshake sent = new Handshake(
                    request.lobbyId(),
                    request.initiatorId(),
                    request.listenerId(),
                    withFault(request.initiatorChallenge()),
                    handshake.listenerChallenge());
            link.send(links.sign(new ConnectionAccepted(sent, Bytes.EMPTY)), links.revision());
        }
    }

    /**
     * Finds the member that an incoming handshake names, and returns whether there is one. If there is none yet, the
     * frame is kept until the server announces another member.
     */
    private boolean identify(int peerId, long lobbyId, Bytes frame) {
        LobbyMember claimed = links.member(peerId);
        if (links.isInLobby() && lobbyId != links.membership().lobbyId()) {
            member = claimed;
            refuse("its handshake names lobby " + lobbyId);
        } else if (claimed == null || claimed.isLinked() || claimed.isDropped()) {
            earlyFrame = frame;
            link.pause();
        } else {
            member = claimed;
            return true;
        }
        return false;
    }

    private void handleReply(Handshake reply, Decoded decoded) {
        Handshake own = requireNonNull(handshake);
        boolean isInitiator = connectAttempt > 0;
        if (!reply.equals(isInitiator ? own.answeredWith(reply.listenerChallenge()) : own)) {
            refuse("its " + decoded.typeName() + " does not repeat the handshake's IDs and challenges");
        } else if (!requireNonNull(member).hasSigned(decoded)) {
            refuse("bad signature on its " + decoded.typeName());
        } else {
            if (isInitiator) {
                Handshake sent = reply.answeredWith(withFault(reply.listenerChallenge()));
                link.send(links.sign(new ConnectionAcknowledged(sent, Bytes.EMPTY)), links.revision());
            }
            establish();
        }
    }

    /** Returns a number that the handshake must repeat: unchanged, unless the peer is set to get it wrong. */
    private long withFault(long number) {
        return context.settings().style().fault() == PeerFault.WRONG_CHALLENGE ? number ^ 1 : number;
    }

    private void establish() {
        LobbyMember known = requireNonNull(member);
        if (known.isLinked() || links.member(known.peerId()) != known) {
            close();
            return;
        }
        established = true;
        timeout.cancel();
        known.setLink(this);
        link.sendKeepAlives(!context.settings().compatible());
        link.demandKeepAlives(!context.settings().compatible());
        context.log("shook hands with " + known.name());
    }

    private void refuse(String reason) {
        close();
        context.log("dropped " + (member != null ? "a link to " + member.name() : "a caller") + ": " + reason);
    }
}

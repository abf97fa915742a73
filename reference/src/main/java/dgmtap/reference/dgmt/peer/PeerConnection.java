package dgmtap.reference.dgmt.peer;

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
import dgmtap.reference.host.Host;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** One link to another peer, and its handshake. Until that is done, a failure costs this link and nothing else. */
final class PeerConnection implements DgmtLink.Receiver {
    private static final Duration TIME_TO_SHAKE_HANDS = Duration.ofSeconds(10);
    /** The Java client begins to listen only after the server has announced it. */
    private static final int DIAL_ATTEMPTS = 5;

    private static final Duration DIAL_INTERVAL = Duration.ofMillis(500);

    private final Peer peer;
    private final Table table;
    private final DgmtLink link;
    private final int dialAttempt;
    private final Host.Cancellable deadline;
    private @Nullable Fellow fellow;
    private @Nullable Handshake handshake;
    /** An opening from a peer that the server has not announced yet. */
    private @Nullable Bytes earlyFrame;

    private boolean established;

    /** The fellow is null, and the attempt 0, for a link that the other side made. */
    PeerConnection(Peer peer, Table table, @Nullable Fellow dialled, int dialAttempt) {
        this.peer = peer;
        this.table = table;
        this.fellow = dialled;
        this.dialAttempt = dialAttempt;
        this.link = new DgmtLink(peer.host, Channel.PEER, this);
        this.deadline = peer.after(
                TIME_TO_SHAKE_HANDS,
                () -> refuse(
                        earlyFrame == null ? "it did not finish the handshake" : "the server has not announced it"));
    }

    DgmtLink link() {
        return link;
    }

    boolean isUnknownCaller() {
        return dialAttempt == 0 && !established;
    }

    void send(Bytes frame) {
        link.send(frame);
    }

    void close() {
        deadline.cancel();
        link.close();
        table.forget(this);
    }

    /** The server has announced a member, who may be the one that dialled early. */
    void reconsider() {
        Bytes frame = earlyFrame;
        if (frame != null) {
            earlyFrame = null;
            link.resumeWith(frame);
        }
    }

    @Override
    public void opened() {
        if (fellow != null && table.revision.isLegacy()) {
            sayHello();
        } else if (fellow != null) {
            handshake = new Handshake(
                    table.place().lobbyId(), table.place().peerId(), fellow.peerId(), peer.random.nextLong(), 0);
            link.send(new ConnectionRequest(handshake), table.revision);
        }
    }

    @Override
    public void lost(String reason) {
        close();
        Fellow known = fellow;
        if (known != null && established) {
            peer.log("the link to " + known.name() + " has ended: " + reason);
            table.unlink(known);
        } else if (known != null && !link.wasOpened() && dialAttempt < DIAL_ATTEMPTS) {
            peer.after(DIAL_INTERVAL, () -> table.dial(known, dialAttempt + 1));
        } else if (known != null) {
            peer.log("no link to " + known.name() + " at " + known.info.endpoint() + ": " + reason);
        }
    }

    @Override
    public void frame(Bytes frame) {
        Decoded decoded = Codec.decode(frame, Channel.PEER, table.revision);
        DgmtMessage message = decoded.message();
        if (established) {
            table.received(requireNonNull(fellow), decoded);
        } else if (message instanceof HelloFromPeer hello) {
            greeted(hello, frame);
        } else if (message instanceof ConnectionRequest request && fellow == null) {
            requested(request.handshake(), frame);
        } else if (message instanceof PeerMessage.HandshakeAnswer answer
                && handshake != null
                && (dialAttempt > 0) == (answer instanceof ConnectionAccepted)) {
            answered(answer.handshake(), decoded);
        } else if (!(message instanceof KeepAlive)) {
            refuse("it sent " + (message == null ? "a malformed frame" : decoded.typeName()) + " in the handshake");
        }
    }

    private void greeted(HelloFromPeer hello, Bytes frame) {
        if (fellow == null && !identify(hello.peerId(), hello.lobbyId(), frame)) {
            return;
        } else if (hello.lobbyId() != table.place().lobbyId()
                || hello.peerId() != requireNonNull(fellow).peerId()) {
            refuse("its handshake names " + hello.summary());
            return;
        } else if (dialAttempt == 0) {
            sayHello();
        }
        establish();
    }

    private void sayHello() {
        link.send(
                new HelloFromPeer(
                        table.place().peerId(),
                        table.saboteur.echo(table.place().lobbyId())),
                table.revision);
    }

    private void requested(Handshake request, Bytes frame) {
        if (table.isSeated() && request.listenerId() != table.place().peerId()) {
            refuse("its handshake is for " + request);
        } else if (identify(request.initiatorId(), request.lobbyId(), frame)) {
            handshake = request.answeredWith(peer.random.nextLong());
            Handshake sent = new Handshake(
                    request.lobbyId(),
                    request.initiatorId(),
                    request.listenerId(),
                    table.saboteur.echo(request.initiatorChallenge()),
                    handshake.listenerChallenge());
            link.send(table.sign(new ConnectionAccepted(sent, Bytes.EMPTY)), table.revision);
        }
    }

    /** Finds the member who says it is calling. If there is none yet, the frame waits for the server's notice. */
    private boolean identify(int peerId, long lobbyId, Bytes frame) {
        Fellow claimed = table.fellow(peerId);
        if (table.isSeated() && lobbyId != table.place().lobbyId()) {
            fellow = claimed;
            refuse("its handshake names lobby " + lobbyId);
        } else if (claimed == null || claimed.isLinked() || claimed.isDropped) {
            earlyFrame = frame;
            link.pause();
        } else {
            fellow = claimed;
            return true;
        }
        return false;
    }

    private void answered(Handshake answer, Decoded decoded) {
        Handshake own = requireNonNull(handshake);
        boolean dials = dialAttempt > 0;
        if (!answer.equals(dials ? own.answeredWith(answer.listenerChallenge()) : own)) {
            refuse("its " + decoded.typeName() + " does not repeat the handshake's IDs and challenges");
        } else if (!requireNonNull(fellow).hasSigned(decoded)) {
            refuse("bad signature on its " + decoded.typeName());
        } else {
            if (dials) {
                Handshake sent = answer.answeredWith(table.saboteur.echo(answer.listenerChallenge()));
                link.send(table.sign(new ConnectionAcknowledged(sent, Bytes.EMPTY)), table.revision);
            }
            establish();
        }
    }

    private void establish() {
        Fellow known = requireNonNull(fellow);
        if (known.isLinked() || table.fellow(known.peerId()) != known) {
            close();
            return;
        }
        established = true;
        deadline.cancel();
        known.link = this;
        link.sendKeepAlives(!peer.settings.compatible());
        link.demandKeepAlives(!peer.settings.compatible());
        peer.log("shook hands with " + known.name());
    }

    private void refuse(String reason) {
        close();
        peer.log("dropped " + (fellow != null ? "a link to " + fellow.name() : "a caller") + ": " + reason);
    }
}

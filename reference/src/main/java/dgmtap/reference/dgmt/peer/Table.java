package dgmtap.reference.dgmt.peer;

import static java.util.Objects.requireNonNull;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.crypto.SigningKey;
import dgmtap.dgmt.crypto.UnusableKeyException;
import dgmtap.dgmt.crypto.VerifyingKey;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.PeerInfo;
import dgmtap.dgmt.wire.PeerMessage;
import dgmtap.dgmt.wire.PeerMessage.ChatSend;
import dgmtap.dgmt.wire.PeerMessage.MessageFrom;
import dgmtap.dgmt.wire.PeerMessage.Round;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.Unwrapped;
import dgmtap.reference.host.LinkHandler;
import java.time.Duration;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The other members of the lobby, the links to them, and the checks that every message on a link must pass. */
final class Table {
    private static final int MAX_HANDSHAKES = 64;
    /** A leaver's last rounds may still be on their way when the server's notice comes. */
    private static final Duration TIME_TO_DRAIN = Duration.ofSeconds(1);

    final Revision revision;
    final Saboteur saboteur;

    private final Peer peer;
    private final SigningKey key;
    private final SortedMap<Integer, Fellow> fellows = new TreeMap<>();
    private final Set<PeerConnection> connections = new LinkedHashSet<>();
    private @Nullable Place place;
    private @Nullable Listener listener;

    record Place(long lobbyId, long sessionId, int peerId) {}

    interface Listener {
        /** A chat or a round of this session, with a good signature. */
        void received(Fellow author, Decoded signed, boolean isRelayed);

        void lost(Fellow fellow);

        /** A player of the running game, even one that has left the lobby. */
        @Nullable
        Fellow player(int peerId);
    }

    Table(Peer peer, Revision revision, SigningKey key) {
        this.peer = peer;
        this.revision = revision;
        this.key = key;
        this.saboteur = new Saboteur(peer, this, key);
    }

    /** In 1.2 a joiner dials those who are there, and in 1.1 they dial the joiner. */
    void sit(Place taken, List<PeerInfo> present, Listener events) {
        place = taken;
        listener = events;
        present.stream()
                .filter(info -> info.peerId() != taken.peerId())
                .forEach(info -> add(info, !revision.isLegacy()));
    }

    boolean isSeated() {
        return place != null;
    }

    Place place() {
        return requireNonNull(place);
    }

    Collection<Fellow> fellows() {
        return List.copyOf(fellows.values());
    }

    @Nullable
    Fellow fellow(int peerId) {
        return fellows.get(peerId);
    }

    void add(PeerInfo info, boolean dials) {
        remove(info.peerId());
        VerifyingKey usable = null;
        try {
            usable = VerifyingKey.of(info.key());
        } catch (UnusableKeyException e) {
            peer.log(info.displayName() + "'s key cannot be used: " + e.getMessage());
        }
        Fellow fellow = new Fellow(info, usable, peer.host.now());
        fellows.put(info.peerId(), fellow);
        if (dials && usable != null) {
            dial(fellow, 1);
        }
        List.copyOf(connections).forEach(PeerConnection::reconsider);
    }

    void remove(int peerId) {
        Fellow fellow = fellows.remove(peerId);
        if (fellow != null) {
            peer.log(fellow.name() + " has left");
            peer.after(TIME_TO_DRAIN, () -> unlink(fellow));
        }
    }

    void dial(Fellow fellow, int attempt) {
        if (fellows.get(fellow.peerId()) == fellow) {
            PeerConnection connection = new PeerConnection(peer, this, fellow, attempt);
            connections.add(connection);
            peer.host.connect(fellow.info.endpoint(), connection.link());
        }
    }

    /** Strangers cannot crowd out members for long: the oldest unfinished handshake makes room. */
    LinkHandler accept() {
        List<PeerConnection> unfinished =
                connections.stream().filter(PeerConnection::isUnknownCaller).toList();
        if (unfinished.size() >= MAX_HANDSHAKES) {
            unfinished.get(0).close();
        }
        PeerConnection connection = new PeerConnection(peer, this, null, 0);
        connections.add(connection);
        return connection.link();
    }

    void forget(PeerConnection connection) {
        connections.remove(connection);
    }

    PeerMessage.Signed sign(PeerMessage.Signed message) {
        return key.sign(message, peer.random);
    }

    Bytes chatFrame(String text) {
        return frame(sign(new ChatSend(place().sessionId(), text, Bytes.EMPTY)));
    }

    Bytes frame(PeerMessage message) {
        return Codec.encode(message, Channel.PEER, revision);
    }

    /** Sends another member's frame in MESSAGE_FROM, unless the recipient may be the C# client, which dies of that. */
    void relay(Fellow recipient, int authorId, Bytes frame) {
        if (!peer.settings.compatible()) {
            recipient.send(frame(new MessageFrom(authorId, frame)));
        }
    }

    /** A frame from a member whose handshake is done. Bytes after its last field are let pass, as Java sends some. */
    void received(Fellow sender, Decoded outer) {
        Unwrapped unwrapped = Unwrapped.of(outer);
        Decoded decoded = unwrapped.inner();
        Integer originId = unwrapped.originId();
        Fellow author = originId == null ? sender : author(originId);
        if (decoded.fault() != null) {
            drop(
                    sender,
                    "its " + decoded.typeName() + " is malformed: "
                            + decoded.fault().problem());
        } else if (!(decoded.message() instanceof Round || decoded.message() instanceof ChatSend)
                || author == null
                || author.isDropped) {
            return;
        } else if (!author.hasSigned(decoded)) {
            drop(sender, "bad signature on " + (originId == null ? "its " : "a relayed ") + decoded.typeName());
        } else if (decoded.sessionId().orElse(place().sessionId()) != place().sessionId()) {
            drop(sender, "its " + decoded.typeName() + " has the ID of another session");
        } else {
            requireNonNull(listener).received(author, decoded, unwrapped.isRelayed());
        }
    }

    /** The proof against a cheat may come after it has left. */
    private @Nullable Fellow author(int peerId) {
        Fellow member = fellows.get(peerId);
        return member != null ? member : requireNonNull(listener).player(peerId);
    }

    void drop(Fellow fellow, String reason) {
        if (!fellow.isDropped) {
            fellow.isDropped = true;
            peer.log("dropped " + fellow.name() + ": " + reason);
            unlink(fellow);
        }
    }

    void unlink(Fellow fellow) {
        if (fellow.link != null) {
            fellow.link.close();
            fellow.link = null;
        }
        requireNonNull(listener).lost(fellow);
    }

    void close() {
        List.copyOf(connections).forEach(PeerConnection::close);
    }
}

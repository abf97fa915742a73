package dgmtap.reference.dgmt.peer.links;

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
import dgmtap.reference.dgmt.peer.context.PeerContext;
import dgmtap.reference.host.LinkHandler;
import java.time.Duration;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The other members of the lobby, and the peer links to them. It signs and encodes what this peer sends, and checks
 * the layout, signature and session ID of what it receives. Use it on the host's thread only.
 */
public final class PeerLinks {
    /** How many incoming connections may be in their handshake at once. */
    private static final int MAX_HANDSHAKES = 64;
    /** How long the link to a member who has left stays open, since its last rounds may still be on their way. */
    private static final Duration CLOSE_DELAY = Duration.ofSeconds(1);

    private final Revision revision;
    private final PeerContext context;
    private final SigningKey key;
    private final SortedMap<Integer, LobbyMember> members = new TreeMap<>();
    private final Set<PeerConnection> connections = new LinkedHashSet<>();
    private @Nullable Membership membership;
    private @Nullable Listener listener;

    /** The lobby that this peer is in, and its own peer ID there. */
    public record Membership(long lobbyId, long sessionId, int peerId) {}

    /** Receives the messages that pass the checks, and the loss of links. */
    public interface Listener {
        /** Takes a CHAT_SEND or a ROUND of this session that its author has validly signed. */
        void received(LobbyMember author, Decoded signed, boolean isRelayed);

        /** The member has left or was dropped, or its link has ended. May be called more than once for a member. */
        void lost(LobbyMember member);

        /** Returns that player of the running game, even if it has left the lobby; null if there is none. */
        @Nullable
        LobbyMember player(int peerId);
    }

    public PeerLinks(PeerContext context, Revision revision, SigningKey key) {
        this.context = context;
        this.revision = revision;
        this.key = key;
    }

    /**
     * Takes the members that were in the lobby before this peer. In 1.2 this peer connects to them, and in 1.1 they
     * connect to it.
     */
    public void enterLobby(Membership own, List<PeerInfo> present, Listener events) {
        membership = own;
        listener = events;
        present.stream().filter(info -> info.peerId() != own.peerId()).forEach(info -> add(info, !revision.isLegacy()));
    }

    public Revision revision() {
        return revision;
    }

    boolean isInLobby() {
        return membership != null;
    }

    /** Call it only after {@link #enterLobby}. */
    public Membership membership() {
        return requireNonNull(membership);
    }

    /** A copy of the other members, in order of peer ID. */
    public Collection<LobbyMember> members() {
        return List.copyOf(members.values());
    }

    @Nullable
    LobbyMember member(int peerId) {
        return members.get(peerId);
    }

    /** Adds a member, in place of any with the same peer ID, and connects to it if this peer is the initiator. */
    public void add(PeerInfo info, boolean isInitiator) {
        remove(info.peerId());
        VerifyingKey usable = null;
        try {
            usable = VerifyingKey.of(info.key());
        } catch (UnusableKeyException e) {
            context.log(info.displayName() + "'s key cannot be used: " + e.getMessage());
        }
        LobbyMember member = new LobbyMember(info, usable, context.now());
        members.put(info.peerId(), member);
        if (isInitiator && usable != null) {
            connect(member, 1);
        }
        List.copyOf(connections).forEach(PeerConnection::retryEarlyFrame);
    }

    /** Removes a member that has left the lobby, and closes its link a little later. */
    public void remove(int peerId) {
        LobbyMember member = members.remove(peerId);
        if (member != null) {
            context.log(member.name() + " has left");
            context.after(CLOSE_DELAY, () -> unlink(member));
        }
    }

    void connect(LobbyMember member, int attempt) {
        if (members.get(member.peerId()) == member) {
            PeerConnection connection = new PeerConnection(context, this, member, attempt);
            connections.add(connection);
            context.host().connect(member.endpoint(), connection.link());
        }
    }

    /**
     * Returns the handler for an incoming connection. If too many are in their handshake, the oldest is closed, so
     * that idle connections cannot keep members out.
     */
    public LinkHandler accept() {
        List<PeerConnection> unfinished = connections.stream()
                .filter(PeerConnection::isUnidentifiedIncoming)
                .toList();
        if (unfinished.size() >= MAX_HANDSHAKES) {
            unfinished.get(0).close();
        }
        PeerConnection connection = new PeerConnection(context, this, null, 0);
        connections.add(connection);
        return connection.link();
    }

    void forget(PeerConnection connection) {
        connections.remove(connection);
    }

    /** Returns the message with this peer's signature. */
    public PeerMessage.Signed sign(PeerMessage.Signed message) {
        return key.sign(message, context.random());
    }

    /** Signs any bytes with this peer's key. */
    public Bytes signatureOf(Bytes bytes) {
        return key.sign(bytes, context.random());
    }

    /** Encodes a signed CHAT_SEND. */
    public Bytes chatFrame(String text) {
        return frame(sign(new ChatSend(membership().sessionId(), text, Bytes.EMPTY)));
    }

    /** Encodes a message for the lobby's revision. */
    public Bytes frame(PeerMessage message) {
        return Codec.encode(message, Channel.PEER, revision);
    }

    /**
     * Sends another member's frame in MESSAGE_FROM. A compatible peer sends nothing, since that message crashes the C#
     * client of 2011.
     */
    public void relay(LobbyMember recipient, int authorId, Bytes frame) {
        if (!context.settings().compatible()) {
            recipient.send(frame(new MessageFrom(authorId, frame)));
        }
    }

    /**
     * Checks a frame from a member whose handshake is done, and drops the member if the frame is bad. Bytes after the
     * last field are allowed, since the Java client of 2011 sends some.
     */
    void received(LobbyMember sender, Decoded outer) {
        Unwrapped unwrapped = Unwrapped.of(outer);
        Decoded decoded = unwrapped.inner();
        Integer originId = unwrapped.originId();
        LobbyMember author = originId == null ? sender : author(originId);
        if (decoded.fault() != null) {
            drop(
                    sender,
                    "its " + decoded.typeName() + " is malformed: "
                            + decoded.fault().problem());
        } else if (!(decoded.message() instanceof Round || decoded.message() instanceof ChatSend)
                || author == null
                || author.isDropped()) {
            return;
        } else if (!author.hasSigned(decoded)) {
            drop(sender, "bad signature on " + (originId == null ? "its " : "a relayed ") + decoded.typeName());
        } else if (decoded.sessionId().orElse(membership().sessionId())
                != membership().sessionId()) {
            drop(sender, "its " + decoded.typeName() + " has the ID of another session");
        } else {
            requireNonNull(listener).received(author, decoded, unwrapped.isRelayed());
        }
    }

    /** Finds the author of a relayed frame. That includes players who have left: proof of cheating may come late. */
    private @Nullable LobbyMember author(int peerId) {
        LobbyMember member = members.get(peerId);
        return member != null ? member : requireNonNull(listener).player(peerId);
    }

    /** Logs the reason, closes the member's link and ignores the member from then on. */
    public void drop(LobbyMember member, String reason) {
        if (!member.isDropped()) {
            member.markDropped();
            context.log("dropped " + member.name() + ": " + reason);
            unlink(member);
        }
    }

    void unlink(LobbyMember member) {
        member.closeLink();
        requireNonNull(listener).lost(member);
    }

    public void close() {
        List.copyOf(connections).forEach(PeerConnection::close);
    }
}

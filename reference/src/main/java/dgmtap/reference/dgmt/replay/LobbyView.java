package dgmtap.reference.dgmt.replay;

import dgmtap.dgmt.wire.DgmtMessage;
import dgmtap.dgmt.wire.PeerInfo;
import dgmtap.dgmt.wire.ServerMessage.JoinedLobby;
import dgmtap.dgmt.wire.ServerMessage.LobbyCreation;
import dgmtap.dgmt.wire.ServerMessage.UpdateClientStatus;
import dgmtap.dgmt.wire.WireKey;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What one server has told one client about its lobby. It says what each ID stands for, which is what is compared. */
final class LobbyView {
    private static final String ITSELF = "the client itself";

    private final Map<Long, String> members = new HashMap<>();
    private final Map<Long, WireKey> keys = new HashMap<>();
    private long lobbyId = -1;
    private long createdId = -1;
    private boolean hasLostCreator;
    private long requestedId = -1;

    void requestedJoin(long id) {
        requestedId = id;
    }

    /** The client leaves or disconnects. If it is a lobby's creator, the views of the other members learn of that. */
    void leave(Collection<LobbyView> all) {
        if (createdId >= 0) {
            all.stream()
                    .filter(other -> other != this && other.lobbyId == createdId)
                    .forEach(other -> other.hasLostCreator = true);
        }
        createdId = -1;
    }

    void learn(@Nullable DgmtMessage message, boolean isLegacy) {
        if (message instanceof LobbyCreation created && !created.isRefusal()) {
            enter(created.lobbyId(), created.peerId(), isLegacy);
            createdId = created.lobbyId();
        } else if (message instanceof JoinedLobby joined && !joined.isRefusal()) {
            enter(isLegacy ? requestedId : joined.lobbyId(), joined.peerId(), isLegacy);
            joined.clients().forEach(this::add);

        } else if (message instanceof UpdateClientStatus update && update.joiner() != null) {
            add(update.joiner());
        }
    }

    /** In 1.1 a client has no ID until it finds itself in the list of members. */
    private void enter(long id, long ownPeerId, boolean isLegacy) {
        lobbyId = id;

        hasLostCreator = false;
        members.clear();
        if (!isLegacy) {
            members.put(ownPeerId, ITSELF);
        }
    }

    private void add(PeerInfo member) {
        String name = member.displayName() + " with key " + member.key().label();
        members.values().remove(name);
        keys.put((long) member.peerId(), member.key());
        members.put((long) member.peerId(), name);
    }

    boolean isCreatorOf(long id) {
        return id == createdId;
    }

    boolean hasLostCreator() {
        return hasLostCreator;
    }

    Optional<WireKey> keyOf(long peerId) {
        return Optional.ofNullable(keys.get(peerId));
    }

    String describeLobby(long id) {
        return id == requestedId || id == lobbyId ? "the client's lobby" : "another lobby";
    }

    String describePeer(long id) {
        return members.getOrDefault(id, "no member");
    }

    /** Returns the ID of the member who has this ID in another view. */
    Optional<Long> peerIdFor(long id, LobbyView other) {
        String name = other.members.get(id);
        return members.entrySet().stream()
                .filter(member -> member.getValue().equals(name))
                .map(Map.Entry::getKey)
                .findFirst();
    }

    /** Returns the first ID from this one on that no member has. */
    long unusedPeerId(long from) {
        long id = from;
        for (int i = 0; i < 0xFF && members.containsKey(id); i++) {
            id = (id + 1) & 0xFF;
        }
        return id;
    }
}

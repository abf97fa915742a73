package dgmtap.dgmt.check.lobby;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.check.server.ServerMessageCheck;
import dgmtap.dgmt.check.server.ServerMessageContext;
import dgmtap.dgmt.state.lobby.Announcement;
import dgmtap.dgmt.state.lobby.Client;
import dgmtap.dgmt.state.lobby.Lobby;
import dgmtap.dgmt.state.lobby.LobbyIndex;
import dgmtap.dgmt.state.lobby.Member;
import dgmtap.dgmt.state.lobby.Membership;
import dgmtap.dgmt.wire.LobbyListing;
import dgmtap.dgmt.wire.PeerInfo;
import dgmtap.dgmt.wire.ServerMessage.JoinedLobby;
import dgmtap.dgmt.wire.ServerMessage.LobbyCreation;
import dgmtap.dgmt.wire.ServerMessage.LobbyList;
import dgmtap.finding.Evidence;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Whether lobby IDs are unique on a server, and peer IDs within a lobby. */
public final class DuplicateIdCheck implements ServerMessageCheck {
    private final LobbyIndex lobbies;

    public DuplicateIdCheck(LobbyIndex lobbies) {
        this.lobbies = lobbies;
    }

    @Override
    public void check(CheckedMessage checked, ServerMessageContext context) {
        Client client = context.client();
        Membership membership = client.membership();
        Announcement announcement = context.announcement();
        if (context.message() instanceof LobbyCreation creation && !creation.isRefusal()) {
            lobbies.onServer(client.server(), creation.lobbyId())
                    .filter(older -> older.isCreationSeen() || older.sessionId() != creation.sessionId())
                    .ifPresent(older -> checkFree(checked, client, older));
        } else if (context.message() instanceof LobbyList list) {
            checkUnique(
                    checked,
                    "lobbies",
                    "lobby",
                    list.lobbies().stream().map(LobbyListing::lobbyId).toList());
        } else if (context.message() instanceof JoinedLobby joined && announcement != null) {
            checkList(checked, joined.clients(), announcement.recipient());
        } else if (announcement != null && membership != null) {
            PeerInfo joiner = announcement.members().get(0).announced();
            Member holder = membership.knownMember(joiner.peerId());
            if (holder != null && !holder.isDescribedBy(joiner)) {
                reportTaken(checked, "peer_id", joiner, holder.name(), holder.introduction());
            }
        }
    }

    /** A list may include the joiner, but not somebody else under the joiner's ID. */
    private static void checkList(CheckedMessage checked, List<PeerInfo> entries, @Nullable PeerInfo joiner) {
        checkUnique(
                checked,
                "clients",
                "peer",
                entries.stream().map(entry -> (long) entry.peerId()).toList());
        for (int i = 0; joiner != null && i < entries.size(); i++) {
            PeerInfo entry = entries.get(i);
            if (entry.peerId() == joiner.peerId() && !entry.key().equals(joiner.key())) {
                reportTaken(checked, "clients." + i + ".peer_id", joiner, entry.displayName(), null);
            }
        }
    }

    /** A new lobby has the ID of this older one. If that is young, the two may have come in the other order. */
    private void checkFree(CheckedMessage checked, Client client, Lobby older) {
        Witnesses witnesses = new Witnesses(checked, client, older);
        witnesses.withStayersAfterWaiting(stayed -> {
            Membership member = stayed.get(0);
            if (member.client() != client
                    && (older.isOlderThanLag(checked.moment())
                            || lobbies.allOnServer(client.server(), older.id()).stream()
                                    .anyMatch(witnesses::recipientStaysIn))) {
                String message = checked.title() + " gives out the ID of " + older.title() + ", which "
                        + member.own().name() + " is still in";
                witnesses.report(
                        member,
                        checked.finding(DgmtRules.DUPLICATE_ID, "lobby_id", message)
                                .about("lobby")
                                .comparing("a free ID", older.id()));
            }
        });
    }

    private static void reportTaken(
            CheckedMessage checked, String field, PeerInfo joiner, String holder, @Nullable Evidence earlier) {
        String message = checked.title() + " gives " + joiner.displayName() + " peer ID " + joiner.peerId() + ", which "
                + holder + " still has";
        checked.add(checked.finding(DgmtRules.DUPLICATE_ID, field, message)
                .about("peer")
                .citing(earlier));
    }

    private static void checkUnique(CheckedMessage checked, String list, String kind, List<Long> ids) {
        for (int i = 0; i < ids.size(); i++) {
            if (ids.indexOf(ids.get(i)) < i) {
                String message = checked.title() + " lists " + kind + " ID " + ids.get(i) + " twice";
                checked.add(checked.finding(DgmtRules.DUPLICATE_ID, list + "." + i + "." + kind + "_id", message)
                        .about(kind));
                return;
            }
        }
    }
}

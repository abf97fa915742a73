package dgmtap.dgmt.check.lobby;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.check.server.ServerMessageCheck;
import dgmtap.dgmt.check.server.ServerMessageContext;
import dgmtap.dgmt.state.lobby.Announcement;
import dgmtap.dgmt.state.lobby.Lobby;
import dgmtap.dgmt.state.lobby.LobbySettings;
import dgmtap.dgmt.state.lobby.Membership;
import dgmtap.dgmt.wire.ServerMessage.JoinedLobby;
import dgmtap.text.Sanitiser;

/** Whether JOINED_LOBBY gives the lobby's name, limit and creator as they were when it was created. 1.1 gives none. */
public final class JoinedLobbyCheck implements ServerMessageCheck {
    @Override
    public void check(CheckedMessage checked, ServerMessageContext context) {
        Announcement announcement = context.announcement();
        if (!(context.message() instanceof JoinedLobby joined)
                || announcement == null
                || checked.revision().isLegacy()
                || !context.isWellFormed()) {
            return;
        }
        Lobby lobby = announcement.lobby();
        String start = checked.title() + " gives " + announcement.titleBefore();
        if (announcement.hasSwappedPeerIds()) {
            String message =
                    checked.title() + " has creator_peer_id " + joined.creatorId() + " and peer_id " + joined.peerId()
                            + ", but its list shows that the two are swapped: the creator's ID comes first, and then "
                            + checked.recipient() + "'s";
            checked.addFinding(
                    DgmtRules.REPLY_MISMATCH, "creator_peer_id", message, joined.peerId(), joined.creatorId());
            return;
        }
        LobbySettings asked = lobby.settings();
        if (asked == null || joined.sessionId() != lobby.sessionId()) {
            return;
        }
        if (!joined.name().equals(asked.name())) {
            String message = start + " the name " + Sanitiser.quote(joined.name());
            checked.addFinding(
                    DgmtRules.REPLY_MISMATCH, "lobby_name", message, asked.name(), joined.name(), asked.request());
        }
        if (asked.maxPlayers() > 0 && joined.maxPlayers() != asked.maxPlayers()) {
            String message =
                    start + " a limit of " + joined.maxPlayers() + ", but it was created for " + asked.maxPlayers();
            checked.addFinding(
                    DgmtRules.REPLY_MISMATCH,
                    "player_allowed_count",
                    message,
                    asked.maxPlayers(),
                    joined.maxPlayers(),
                    asked.request());
        }
        // Once the creator has left, the server may name another member.
        Membership creator = lobby.creatorMembership();
        if (creator != null
                && creator.hasCreatedLobby()
                && announcement.includes(creator.own())
                && joined.creatorId() != creator.own().peerId()) {
            String message = checked.title() + " names peer " + joined.creatorId() + " as the creator of "
                    + lobby.title() + ", but that is " + creator.own().name() + ", peer "
                    + creator.own().peerId();
            checked.addFinding(
                    DgmtRules.REPLY_MISMATCH,
                    "creator_peer_id",
                    message,
                    creator.own().peerId(),
                    joined.creatorId(),
                    creator.entry());
        }
    }
}

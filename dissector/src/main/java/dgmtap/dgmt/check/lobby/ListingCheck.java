package dgmtap.dgmt.check.lobby;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.check.server.ServerMessageCheck;
import dgmtap.dgmt.check.server.ServerMessageContext;
import dgmtap.dgmt.state.lobby.Client;
import dgmtap.dgmt.state.lobby.Lobby;
import dgmtap.dgmt.state.lobby.LobbyIndex;
import dgmtap.dgmt.state.lobby.LobbySettings;
import dgmtap.dgmt.state.lobby.Membership;
import dgmtap.dgmt.wire.LobbyListing;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.LobbyList;
import dgmtap.text.Sanitiser;
import org.jspecify.annotations.Nullable;

/** Whether each entry of LOBBY_LIST describes its lobby as the creator asked for it. */
public final class ListingCheck implements ServerMessageCheck {
    private final LobbyIndex lobbies;

    private record Difference(String field, String description, Object expected, Object found) {}

    public ListingCheck(LobbyIndex lobbies) {
        this.lobbies = lobbies;
    }

    @Override
    public void check(CheckedMessage checked, ServerMessageContext context) {
        if (context.message() instanceof LobbyList list && context.isWellFormed()) {
            for (int i = 0; i < list.lobbies().size(); i++) {
                checkEntry(checked, context.client(), list.lobbies().get(i), "lobbies." + i + ".");
            }
        }
    }

    private void checkEntry(CheckedMessage checked, Client client, LobbyListing listing, String path) {
        if (listing.playerCount() > listing.maxPlayers() && listing.maxPlayers() > 0) {
            String message = checked.title() + " counts " + listing.playerCount() + " players in lobby "
                    + listing.lobbyId()
                    + ", but allows only " + listing.maxPlayers()
                    + (hasSwappedCounts(client, listing) ? ": the two are swapped, and player_count comes first" : "");
            checked.addFinding(
                    DgmtRules.REPLY_MISMATCH,
                    path + "player_count",
                    message,
                    "at most " + listing.maxPlayers(),
                    listing.playerCount());
            return;
        }
        Lobby lobby = lobbies.onServer(client.server(), listing.lobbyId()).orElse(null);
        Difference difference = lobby == null ? null : firstDifference(lobby, listing, checked.revision());
        if (lobby == null || difference == null) {
            return;
        }
        Witnesses witnesses = new Witnesses(checked, client, lobby);
        // The entry may be about an earlier or a later lobby with the same ID, whose creator's link lags.
        witnesses.withOneAfterWaiting(witness -> {
            if (lobbies.allOnServer(client.server(), listing.lobbyId()).stream()
                    .allMatch(each -> each == lobby
                            || !each.wasInUseAround(checked.moment())
                            || firstDifference(each, listing, checked.revision()) != null)) {
                String message = checked.title() + " gives " + lobby.title() + " " + difference.description;
                witnesses.report(
                        witness,
                        checked.finding(DgmtRules.REPLY_MISMATCH, path + difference.field, message)
                                .comparing(difference.expected, difference.found));
            }
        });
    }

    private boolean hasSwappedCounts(Client client, LobbyListing listing) {
        return lobbies.onServer(client.server(), listing.lobbyId())
                .filter(lobby -> lobby.maxPlayers() == listing.playerCount())
                .isPresent();
    }

    private static @Nullable Difference firstDifference(Lobby lobby, LobbyListing listing, Revision revision) {
        LobbySettings asked = lobby.settings();
        if (asked == null) {
            return null;
        } else if (revision != Revision.V1_1_0_0 && !listing.name().equals(asked.name())) {
            return new Difference(
                    "lobby_name", "the name " + Sanitiser.quote(listing.name()), asked.name(), listing.name());
        } else if (asked.maxPlayers() > 0 && listing.maxPlayers() != asked.maxPlayers()) {
            String description =
                    "a limit of " + listing.maxPlayers() + ", but it was created for " + asked.maxPlayers();
            return new Difference("player_allowed_count", description, asked.maxPlayers(), listing.maxPlayers());
        } else if (listing.hasPassword() != asked.hasPassword()) {
            String description = asked.hasPassword()
                    ? "no password, but it was created with one"
                    : "a password, but it was created without one";
            return new Difference("password_protected", description, asked.hasPassword(), listing.hasPassword());
        }
        // Once the creator has left, the server may name another member.
        Membership creator = lobby.creatorMembership();
        String name = asked.creator().displayName();
        if (name == null || listing.creator().equals(name) || (creator != null && creator.isLeaving())) {
            return null;
        }
        String description =
                "the creator " + Sanitiser.quote(listing.creator()) + " instead of " + Sanitiser.quote(name)
                        + (listing.creator().equals(asked.creator().username())
                                ? ": that is the username, not the display name"
                                : "");
        return new Difference("creator", description, name, listing.creator());
    }
}

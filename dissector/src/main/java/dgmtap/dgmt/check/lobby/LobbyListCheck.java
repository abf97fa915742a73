package dgmtap.dgmt.check.lobby;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.check.server.ServerMessageCheck;
import dgmtap.dgmt.check.server.ServerMessageContext;
import dgmtap.dgmt.state.connection.Request;
import dgmtap.dgmt.state.lobby.Client;
import dgmtap.dgmt.state.lobby.Lobby;
import dgmtap.dgmt.state.lobby.LobbyIndex;
import dgmtap.dgmt.state.lobby.Membership;
import dgmtap.dgmt.wire.LobbyListing;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.LobbyList;
import dgmtap.finding.Finding;
import dgmtap.text.Words;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Whether LOBBY_LIST has every available lobby, with the number of players who are in it. */
public final class LobbyListCheck implements ServerMessageCheck {
    private static final int MAX_LISTINGS = 255;
    /** A frame of this size may have no room for another entry. */
    private static final int NEARLY_FULL_FRAME_BYTES = 65_000;

    private final LobbyIndex lobbies;

    public LobbyListCheck(LobbyIndex lobbies) {
        this.lobbies = lobbies;
    }

    @Override
    public void check(CheckedMessage checked, ServerMessageContext context) {
        Request request = context.request();
        if (!(context.message() instanceof LobbyList list)
                || request == null
                || !context.isWellFormed()
                || checked.hasError()) {
            return;
        }
        Client client = context.client();
        Set<Long> listed = new HashSet<>();
        for (int i = 0; i < list.lobbies().size(); i++) {
            LobbyListing listing = list.lobbies().get(i);
            listed.add(listing.lobbyId());
            List<Lobby> known = lobbies.allOnServer(client.server(), listing.lobbyId());
            // Just after an ID has passed on, the entry may be about either lobby.
            if (known.size() == 1 || (!known.isEmpty() && known.get(0).isOlderThanLag(request.moment()))) {
                checkCount(checked, client, request, known.get(0), listing, "lobbies." + i + ".player_count");
            }
        }
        if (listed.size() < MAX_LISTINGS && checked.outer().frame().size() < NEARLY_FULL_FRAME_BYTES) {
            for (Lobby lobby : lobbies.newestOnServer(client.server())) {
                if (!listed.contains(lobby.id()) && lobby.isOlderThanLag(request.moment()) && !lobby.hasStartedGame()) {
                    checkOmitted(checked, client, request, lobby, listed);
                }
            }
        }
    }

    /** A server may take a lobby to be unavailable if it is full or playing, or if the client is in it already. */
    private static void checkOmitted(
            CheckedMessage checked, Client client, Request request, Lobby lobby, Set<Long> listed) {
        Membership own = client.membership();
        if (own != null && own.lobby() == lobby) {
            return;
        }
        Witnesses witnesses = new Witnesses(checked, client, lobby);
        witnesses.withStayersAfterWaiting(stayed -> {
            boolean hasNoLimit = checked.revision() == Revision.V1_1_0_0;
            if (!lobby.hasStartedGameBy(checked.moment())
                    && (hasNoLimit || witnesses.maxMemberCount(request) < lobby.maxPlayers())) {
                long reversed = Integer.toUnsignedLong(Integer.reverseBytes((int) lobby.id()));
                String message = checked.title() + " leaves out " + lobby.title() + ", in which "
                        + stayed.get(0).own().name() + " is waiting for players"
                        + (listed.contains(reversed)
                                ? ": its ID is listed as " + reversed + ", which is little-endian"
                                : "");
                witnesses.report(
                        stayed.get(0),
                        checked.finding(DgmtRules.REPLY_MISMATCH, "lobbies_size", message)
                                .comparing("an entry for lobby " + lobby.id(), "none"));
            }
        });
    }

    private static void checkCount(
            CheckedMessage checked, Client client, Request request, Lobby lobby, LobbyListing listing, String field) {
        int count = listing.playerCount();
        if (count == lobby.memberships().size()) {
            return;
        }
        Witnesses witnesses = new Witnesses(checked, client, lobby);
        String start =
                checked.title() + " counts " + Words.count(count, "player") + " in " + lobby.title() + ", which has ";
        if (count < minMemberCount(witnesses.present(), request)) {
            witnesses.withStayersAfterWaiting(stayed -> {
                int min = minMemberCount(stayed, request);
                if (count < min) {
                    String expected = (min == witnesses.maxMemberCount(request) ? "" : "at least ") + min;
                    Finding finding = checked.finding(DgmtRules.REPLY_MISMATCH, field, start + expected);
                    witnesses.report(stayed.get(stayed.size() - 1), finding.comparing(expected, count));
                }
            });
        } else if (count > witnesses.maxMemberCount(request) && !lobby.mayGainMembers()) {
            witnesses.withOneAfterWaiting(witness -> {
                int max = witnesses.maxMemberCount(request);
                if (count > max) {
                    String expected = (max == minMemberCount(witnesses.present(), request) ? "" : "at most ") + max;
                    Finding finding = checked.finding(DgmtRules.REPLY_MISMATCH, field, start + expected);
                    witnesses.report(witness, finding.comparing(expected, count));
                }
            });
        }
    }

    /** In 1.2 the creator is in the lobby from its start. The others count once every link must know of them. */
    private static int minMemberCount(List<Membership> members, Request request) {
        return (int) members.stream()
                .filter(member -> member.hasCreatedLobby() || member.isOlderThanLag(request.moment()))
                .count();
    }
}

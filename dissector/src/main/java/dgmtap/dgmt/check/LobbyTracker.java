package dgmtap.dgmt.check;

import static java.util.Objects.requireNonNull;

import dgmtap.dgmt.wire.ClientMessage;
import dgmtap.dgmt.wire.ClientMessage.CreateLobby;
import dgmtap.dgmt.wire.ClientMessage.JoinLobby;
import dgmtap.dgmt.wire.ClientMessage.KickUserFromLobby;
import dgmtap.dgmt.wire.ClientMessage.LeaveLobby;
import dgmtap.dgmt.wire.LobbyListing;
import dgmtap.dgmt.wire.PeerInfo;
import dgmtap.dgmt.wire.ServerMessage;
import dgmtap.dgmt.wire.ServerMessage.JoinedLobby;
import dgmtap.dgmt.wire.ServerMessage.LobbyCreation;
import dgmtap.dgmt.wire.ServerMessage.LobbyList;
import dgmtap.dgmt.wire.ServerMessage.UpdateClientStatus;
import dgmtap.dgmt.wire.WireKey;
import dgmtap.stream.Endpoint;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Follows one client into and out of lobbies, and enters what the server tells it in the roster. */
final class LobbyTracker {
    private final Roster roster;
    private final Client client;

    LobbyTracker(Roster roster, Client client) {
        this.roster = roster;
        this.client = client;
    }

    void clientSays(Exhibit exhibit, ClientMessage message) {
        Seat seat = client.seat();
        if (message instanceof LeaveLobby) {
            client.hasAskedToLeave = true;
        } else if (message instanceof JoinLobby) {
            roster.joiners.add(client);
        }
        if (seat == null || !seat.isIntact()) {
            return;
        }
        if (message instanceof LeaveLobby) {
            awaitNotice(seat.own(), exhibit);
        } else if (message instanceof KickUserFromLobby kick && seat.own() == seat.lobby().creator) {
            Member target = seat.seen(kick.peerId());
            if (target != null && target != seat.own()) {
                awaitNotice(target, exhibit);
            }
        }
    }

    private void awaitNotice(Member about, Exhibit request) {
        client.due.add(DueReplies.Due.notice(about.peerId(), request.place(), "in answer to " + request.title(), true));
    }

    void serverSays(Exhibit exhibit, ServerMessage message, @Nullable Request request) {
        Seat seat = client.seat();
        if (message instanceof LobbyCreation creation && !creation.isRefusal()) {
            created(exhibit, creation, request);
        } else if (message instanceof JoinedLobby joined) {
            JoinLobby join = request != null && request.message instanceof JoinLobby sent ? sent : null;
            roster.joiners.remove(client);
            AdmissionCheck.checkEcho(exhibit, joined, join);
            if (!joined.isRefusal()) {
                joined(exhibit, joined, join, request);
            }
        } else if (message instanceof UpdateClientStatus update && seat != null) {
            updated(exhibit, seat, update);
        } else if (message instanceof LobbyList list) {
            AnnouncementCheck.checkUnique(
                    exhibit,
                    "lobbies",
                    "lobby",
                    list.lobbies().stream().map(LobbyListing::lobbyId).toList());
        }
    }

    void disconnect(Hearing hearing) {
        roster.joiners.remove(client);
        client.stand(hearing);
        setCreated(null, hearing);
    }

    private void created(Exhibit exhibit, LobbyCreation creation, @Nullable Request request) {
        CreateLobby create = request != null && request.message instanceof CreateLobby sent ? sent : null;
        WireKey key = create == null ? null : create.key();
        roster.lobbies
                .onServer(client.server, creation.lobbyId())
                .ifPresent(open -> AnnouncementCheck.checkFree(exhibit, open));
        Lobby lobby = seenElsewhere(creation.lobbyId(), creation.sessionId(), key == null ? List.of() : List.of(key))
                .orElseGet(() -> roster.open(client.server, creation.lobbyId(), creation.sessionId()));
        if (create != null) {
            lobby.rename(create.name());
            lobby.maxPlayers = create.maxPlayers();
            lobby.hasPassword = create.ciphertext() != null;
            lobby.password = request == null || request.secrets == null ? null : request.secrets.password();
        }
        if (create != null && key != null && !exhibit.revision().isLegacy()) {
            lobby.creator = sit(exhibit, lobby, ownInfo(creation.peerId(), create.port(), key), request)
                    .own();
        } else {
            // Without the request there is no key, so the creator is followed no further than in 1.1.
            setCreated(lobby, exhibit.hearing());
        }
    }

    private void setCreated(@Nullable Lobby lobby, Hearing hearing) {
        if (client.created != null) {
            client.created.release(hearing);
        }
        client.created = lobby;
        if (lobby != null) {
            lobby.retain();
        }
    }

    private void joined(Exhibit exhibit, JoinedLobby joined, @Nullable JoinLobby join, @Nullable Request request) {
        boolean legacy = exhibit.revision().isLegacy();
        Optional<PeerInfo> own = legacy
                ? findOwnEntry(joined, join)
                : Optional.ofNullable(join).map(sent -> ownInfo(joined.peerId(), sent.port(), sent.key()));
        if (join == null || own.isEmpty()) {
            client.isTracked = false;
            client.stand(exhibit.hearing());
        }
        if (join == null && legacy) {
            return;
        }
        Lobby lobby = lobbyOf(exhibit, join == null ? joined.lobbyId() : join.lobbyId(), joined);
        AnnouncementCheck.checkUnique(
                exhibit,
                "clients",
                "peer",
                joined.clients().stream().map(each -> (long) each.peerId()).toList());
        Map<Integer, Member> listed = new TreeMap<>();
        for (int i = 0; i < joined.clients().size(); i++) {
            PeerInfo info = joined.clients().get(i);
            if (own.isEmpty() || !AnnouncementCheck.isOwnEntry(exhibit, "clients." + i, info, own.get())) {
                Member member = lobby.admit(info, exhibit.revision(), false, exhibit.moment());
                member.mentionKey(exhibit.mention("clients." + i + ".public_key"), true);
                listed.put(i, member);
            }
        }
        listed.forEach((i, member) -> AnnouncementCheck.check(
                exhibit, "clients." + i + ".", joined.clients().get(i), member));
        if (!legacy) {
            lobby.rename(joined.name());
            lobby.maxPlayers = joined.maxPlayers();
            listed.values().stream()
                    .filter(m -> m.peerId() == joined.creatorId())
                    .forEach(m -> lobby.creator = m);
        }
        if (join == null || own.isEmpty()) {
            // The keys are of use, but nothing will show when these members leave.
            lobby.retain();
            lobby.release(exhibit.hearing());
            listed.values().forEach(member -> member.glimpse(exhibit.moment()));
            return;
        }
        AnnouncementCheck.checkComplete(exhibit, lobby, listed.values(), requireNonNull(request).moment);
        AdmissionCheck.check(exhibit, lobby, join, listed.size() + 1);
        Seat seat = sit(exhibit, lobby, own.get(), request);
        listed.values().forEach(seat::see);
        if (client.created == lobby) {
            lobby.creator = seat.own();
        }
        oweNotices(
                exhibit,
                seat.own(),
                "joined",
                other -> other.seen(seat.own().peerId()) == null && listed.containsValue(other.own()));
    }

    /** 1.1 does not tell a joiner its ID: it has to find its own key in the list. A proxy changes the port. */
    private Optional<PeerInfo> findOwnEntry(JoinedLobby joined, @Nullable JoinLobby join) {
        if (join == null) {
            return Optional.empty();
        }
        List<PeerInfo> withOwnKey = joined.clients().stream()
                .filter(info -> info.key().equals(join.key()))
                .toList();
        return withOwnKey.stream()
                .filter(info -> withOwnKey.size() == 1 || info.endpoint().port() == join.port())
                .reduce((earlier, later) -> later);
    }

    private Lobby lobbyOf(Exhibit exhibit, long lobbyId, JoinedLobby joined) {
        List<WireKey> keys = joined.clients().stream().map(PeerInfo::key).toList();
        Optional<Lobby> known = roster.lobbies.onServer(client.server, lobbyId);
        if (known.isPresent() && known.get().sessionId() == joined.sessionId()) {
            return known.get();
        } else if (known.isPresent() && known.get().isWatched() && hasMemberWith(known.get(), keys)) {
            SessionCheck.reportSplit(exhibit, known.get(), joined.sessionId());
            return known.get();
        }
        return seenElsewhere(lobbyId, joined.sessionId(), keys)
                .orElseGet(() -> roster.open(client.server, lobbyId, joined.sessionId()));
    }

    /** One server can have several addresses, and a proxy shows its lobbies twice. */
    private Optional<Lobby> seenElsewhere(long lobbyId, long sessionId, List<WireKey> keys) {
        return Stream.concat(roster.lobbies.withId(lobbyId).stream(), roster.lobbies.withSession(sessionId).stream())
                .filter(lobby -> lobby.id() == lobbyId
                        && lobby.sessionId() == sessionId
                        && !client.server.equals(lobby.server())
                        && hasMemberWith(lobby, keys))
                .findFirst();
    }

    private static boolean hasMemberWith(Lobby lobby, List<WireKey> keys) {
        return lobby.members().stream()
                .anyMatch(m -> m.isPresent() && keys.contains(m.info().key()));
    }

    private PeerInfo ownInfo(int peerId, int port, WireKey key) {
        return new PeerInfo(peerId, client.name, new Endpoint(client.address.address(), port), key);
    }

    private Seat sit(Exhibit exhibit, Lobby lobby, PeerInfo own, @Nullable Request request) {
        Member member = lobby.admit(own, exhibit.revision(), true, exhibit.moment());
        member.mentionKey(new Mention(requireNonNull(request).index, "public_key"), false);
        return client.sit(member, own, exhibit.hearing());
    }

    private void updated(Exhibit exhibit, Seat seat, UpdateClientStatus update) {
        Lobby lobby = seat.lobby();
        if (!exhibit.revision().isLegacy() && update.lobbyId() != lobby.id()) {
            if (seat.isIntact() && !client.isBetweenSeats(exhibit.moment())) {
                String message = exhibit.title() + " is about lobby " + update.lobbyId() + ", but " + client.name
                        + " is in " + lobby.title();
                exhibit.accuse(DgmtRules.REPLY_MISMATCH, "lobby_id", message, lobby.id(), update.lobbyId());
                client.due.settleNotice(update.peerId());
            }
            return;
        }
        client.due.settleNotice(update.peerId());
        Member seen = seat.seen(update.peerId());
        PeerInfo joiner = update.joiner();
        if (joiner != null) {
            Member member = lobby.admit(joiner, exhibit.revision(), true, exhibit.moment());
            member.mentionKey(exhibit.mention("public_key"), true);
            AnnouncementCheck.check(exhibit, "", joiner, member);
            if (seen != null && !seen.isDescribedBy(joiner)) {
                AnnouncementCheck.reportTaken(exhibit, "peer_id", joiner, seen.name());
            }
            seat.see(member);
            member.glimpse(exhibit.moment());
        } else if (seen != null) {
            boolean isNews = seen.isPresent();
            seat.seeOff(seen, exhibit.moment());
            if (isNews) {
                oweNotices(exhibit, seen, "left", other -> other.seen(seen.peerId()) == seen);
            }
        }
        if (joiner == null && update.peerId() == seat.own().peerId()) {
            client.stand(exhibit.hearing());
        }
    }

    private void oweNotices(Exhibit exhibit, Member about, String deed, Predicate<Seat> isUntold) {
        for (Seat other : about.lobby().seats()) {
            if (other.isIntact()
                    && other.client() != client
                    && other.departureOf(about) == null
                    && isUntold.test(other)) {
                String description = "to tell " + other.client().name + " that " + about.name() + " " + deed;
                other.client().due.add(DueReplies.Due.notice(about.peerId(), exhibit.place(), description, false));
            }
        }
    }
}

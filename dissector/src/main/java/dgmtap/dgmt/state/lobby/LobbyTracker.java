package dgmtap.dgmt.state.lobby;

import static java.util.Objects.requireNonNull;

import dgmtap.dgmt.event.DeferredSteps;
import dgmtap.dgmt.event.FieldReference;
import dgmtap.dgmt.event.ObservedMessage;
import dgmtap.dgmt.state.connection.Request;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.ClientMessage;
import dgmtap.dgmt.wire.ClientMessage.CreateLobby;
import dgmtap.dgmt.wire.ClientMessage.JoinLobby;
import dgmtap.dgmt.wire.ClientMessage.KickUserFromLobby;
import dgmtap.dgmt.wire.ClientMessage.LeaveLobby;
import dgmtap.dgmt.wire.ClientMessage.StartGame;
import dgmtap.dgmt.wire.MessageType;
import dgmtap.dgmt.wire.PeerInfo;
import dgmtap.dgmt.wire.ServerMessage.JoinedLobby;
import dgmtap.dgmt.wire.ServerMessage.LoadGame;
import dgmtap.dgmt.wire.ServerMessage.LobbyCreation;
import dgmtap.dgmt.wire.ServerMessage.UpdateClientStatus;
import dgmtap.dgmt.wire.WireKey;
import dgmtap.finding.Evidence;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Tracks one client into and out of lobbies. A server message is taken in two steps, between which the checks
 * run: {@link #resolve} finds the lobby and members that it names, and {@link #onServerMessage} changes the
 * client's state.
 */
public final class LobbyTracker {
    private static final String SESSION_ROLE = "the session ID that the server gave";

    private final LobbyRegistry registry;
    private final Client client;
    private final LobbyLookup lookup;

    public LobbyTracker(LobbyRegistry registry, Client client) {
        this.registry = registry;
        this.client = client;
        this.lookup = new LobbyLookup(registry, client);
    }

    /** Takes each request, faulty or not, since the server may act on either. */
    public void noteIntention(ObservedMessage observed, ClientMessage message) {
        Membership membership = client.membership();
        if (membership == null) {
            return;
        }
        Member target = message instanceof KickUserFromLobby kick ? membership.knownMember(kick.peerId()) : null;
        if (target != null) {
            membership.onKickRequest(target, observed.place());
        } else if (message instanceof LeaveLobby) {
            membership.leaveProgress().onLeaveRequest(observed.moment());
            membership.leaveRequest = observed.place();
        } else if (message instanceof StartGame) {
            noteStart(membership.lobby(), observed);
        }
    }

    private static void noteStart(Lobby lobby, ObservedMessage observed) {
        lobby.firstStartAt = lobby.firstStartAt == null ? observed.moment() : lobby.firstStartAt;
    }

    /** Takes a request in which no check found an error. */
    public void onClientMessage(ObservedMessage observed, ClientMessage message) {
        Membership membership = client.membership();
        if (message instanceof LeaveLobby) {
            client.hasAskedToLeave = true;
        } else if (message instanceof JoinLobby) {
            registry.joiners.add(client);
        }
        if (membership == null || !membership.isIntact()) {
            return;
        }
        if (message instanceof LeaveLobby) {
            awaitNotice(membership.own(), observed);
        } else if (message instanceof KickUserFromLobby kick && membership.own() == membership.lobby().creator) {
            Member target = membership.knownMember(kick.peerId());
            if (target != null && target != membership.own()) {
                awaitNotice(target, observed);
            }
        }
    }

    /** Finds or adds the lobby and members that a message describes. Returns null if it describes none. */
    public @Nullable Announcement resolve(ObservedMessage observed, @Nullable Request request) {
        Membership membership = client.membership();
        if (observed.message() instanceof JoinedLobby joined) {
            registry.joiners.remove(client);
            return joined.isRefusal() ? null : resolveList(observed, joined, joinOf(request));
        }
        if (observed.message() instanceof UpdateClientStatus update
                && update.joiner() != null
                && membership != null
                && isAbout(membership.lobby(), observed, update)) {
            Member member = JoinerLookup.findOrAdd(observed, membership, update.joiner());
            member.setKeyReference(observed.reference("public_key"), true);
            Lobby lobby = membership.lobby();
            Announcement.Entry entry = new Announcement.Entry("", update.joiner(), member);
            return new Announcement(lobby, lobby.title(), List.of(entry), null, false);
        }
        return null;
    }

    /** Applies a server message to the client, given what {@link #resolve} returned for it. */
    public void onServerMessage(
            ObservedMessage observed, @Nullable Request request, @Nullable Announcement announcement) {
        Membership membership = client.membership();
        if (observed.message() instanceof LobbyCreation creation && !creation.isRefusal()) {
            onLobbyCreation(observed, creation, request);
        } else if (observed.message() instanceof JoinedLobby && announcement != null) {
            onJoinedLobby(observed, announcement, request);
        } else if (observed.message() instanceof UpdateClientStatus update && membership != null) {
            onUpdate(observed, membership, update, announcement);
        } else if (observed.message() instanceof LoadGame && membership != null) {
            noteStart(membership.lobby(), observed);
        }
    }

    private void awaitNotice(Member about, ObservedMessage request) {
        client.expected.expectNotice(about.peerId(), request.place(), "in answer to " + request.title(), true);
    }

    public void onDisconnect(DeferredSteps steps) {
        registry.joiners.remove(client);
        client.leaveLobby(steps);
        setCreated(null, steps);
    }

    private void onLobbyCreation(ObservedMessage observed, LobbyCreation creation, @Nullable Request request) {
        CreateLobby create = request != null && request.message() instanceof CreateLobby sent ? sent : null;
        WireKey key = create == null ? null : create.key();

        Lobby lobby = lookup.findOrOpenCreated(observed, creation, key);
        lobby.isCreationSeen = true;
        Evidence source = observed.asEvidence(SESSION_ROLE, "session_id");
        lobby.sessionSource = source;
        registry.sessionIds.add(client.server, creation, source);
        if (request != null && create != null) {
            lobby.settings = client.hasSentFault()
                    ? null
                    : new LobbySettings(
                            create.name(),
                            create.maxPlayers(),
                            create.ciphertext() != null,
                            client,
                            Evidence.of("the request that created the lobby", request.place()));
            lobby.rename(create.name());
            lobby.maxPlayers = create.maxPlayers();
            lobby.hasPassword = create.ciphertext() != null;
            lobby.password = client.hasSentFault() ? null : request.password();
            lobby.isPasswordDecrypted = lobby.password != null;
        }
        if (create != null && key != null && !observed.revision().isLegacy()) {
            Membership membership = enter(observed, lobby, ownInfo(creation.peerId(), create.port(), key), request);
            membership.hasCreatedLobby = true;
            lobby.creatorMembership = membership;
            lobby.creator = membership.own();
        } else {
            // Without the request there is no key, so the creator is followed no further than in 1.1.
            setCreated(lobby, observed.steps());
        }
    }

    private void setCreated(@Nullable Lobby lobby, DeferredSteps steps) {
        if (client.created != null) {
            client.created.release(steps);
        }
        client.created = lobby;
        if (lobby != null) {
            lobby.retain();
        }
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

    private PeerInfo ownInfo(int peerId, int port, WireKey key) {
        return new PeerInfo(peerId, client.name, new Endpoint(client.address.address(), port), key);
    }

    private Membership enter(ObservedMessage observed, Lobby lobby, PeerInfo own, @Nullable Request request) {
        Member member = lobby.findOrAddMember(own, observed.revision(), true, observed.moment());
        Moment askedAt = requireNonNull(request).moment();
        Membership earlier = member.membership();
        boolean isSameUser = earlier == null || earlier.client().username().equals(client.username());
        if (isSameUser && member.wasKnownBefore(askedAt)) {
            // That is an earlier stay of this client, whose end the others have not been told of yet.
            member.leave(askedAt);
            member = lobby.findOrAddMember(own, observed.revision(), true, observed.moment());
        }
        member.setKeyReference(new FieldReference(request.place(), "public_key"), false);
        Membership membership = client.enterLobby(member, own, observed.steps());
        membership.entryRequest = request.place();
        return membership;
    }

    private void expectNotices(ObservedMessage observed, Member about, String change, Predicate<Membership> isUnaware) {
        for (Membership other : about.lobby().memberships()) {
            if (other.isIntact()
                    && other.client() != client
                    && other.departureOf(about) == null
                    && isUnaware.test(other)) {
                String description = "to tell " + other.client().name + " that " + about.name() + " " + change;
                other.client().expected.expectNotice(about.peerId(), observed.place(), description, false);
            }
        }
    }

    private static @Nullable JoinLobby joinOf(@Nullable Request request) {
        return request != null && request.message() instanceof JoinLobby join ? join : null;
    }

    /** A 1.1 notice names no lobby. */
    private static boolean isAbout(Lobby lobby, ObservedMessage observed, UpdateClientStatus update) {
        return observed.revision().isLegacy() || update.lobbyId() == lobby.id();
    }

    private @Nullable Announcement resolveList(ObservedMessage observed, JoinedLobby joined, @Nullable JoinLobby join) {
        boolean legacy = observed.revision().isLegacy();
        boolean isSwapped = !legacy && join != null && hasSwappedPeerIds(joined, join);
        // A joiner that is told the wrong ID cannot be held to either.
        PeerInfo own = legacy
                ? findOwnEntry(joined, join).orElse(null)
                : join == null || isSwapped ? null : ownInfo(joined.peerId(), join.port(), join.key());
        if (own == null) {
            client.isTracked = false;
            client.leaveLobby(observed.steps());
        }
        if (join == null && legacy) {
            return null;
        }
        Lobby lobby = lookup.findOrOpenJoined(observed, join == null ? joined.lobbyId() : join.lobbyId(), joined);
        if (lobby.sessionSource == null && joined.sessionId() == lobby.sessionId()) {
            lobby.sessionSource = observed.asEvidence(SESSION_ROLE, "session_id");
        }
        String titleBefore = lobby.title();
        List<Announcement.Entry> listed = new ArrayList<>();
        for (int i = 0; i < joined.clients().size(); i++) {
            PeerInfo info = joined.clients().get(i);
            if (own == null || info.peerId() != own.peerId()) {
                Member member = lobby.findOrAddMember(info, observed.revision(), false, observed.moment());
                member.setKeyReference(observed.reference("clients." + i + ".public_key"), true);
                listed.add(new Announcement.Entry("clients." + i + ".", info, member));
            }
        }
        if (!legacy && lobby.settings == null) {
            lobby.rename(joined.name());
            lobby.maxPlayers = joined.maxPlayers();
        }
        if (!legacy && !isSwapped) {
            listed.stream()
                    .map(Announcement.Entry::member)
                    .filter(member -> member.peerId() == joined.creatorId())
                    .forEach(member -> lobby.creator = member);
            Membership created = lobby.creatorMembership;
            if (created != null && !created.isLeaving() && created.own().peerId() != joined.creatorId()) {
                // The members have been told different things, so none can be blamed for acting as the creator.
                lobby.creator = null;
            }
        }
        return new Announcement(lobby, titleBefore, listed, own, isSwapped);
    }

    /**
     * Whether the list has somebody else, who may be the creator, under the joiner's ID, and nobody under the
     * creator's.
     */
    private boolean hasSwappedPeerIds(JoinedLobby joined, JoinLobby join) {
        Member creator = lookup.findOnServer(join.lobbyId(), joined.sessionId())
                .map(Lobby::creator)
                .orElse(null);
        return (creator == null || (creator.isPresent() && creator.peerId() == joined.peerId()))
                && joined.clients().stream().noneMatch(entry -> entry.peerId() == joined.creatorId())
                && joined.clients().stream()
                        .anyMatch(entry -> entry.peerId() == joined.peerId()
                                && !entry.key().equals(join.key()));
    }

    private void onJoinedLobby(ObservedMessage observed, Announcement announcement, @Nullable Request request) {
        Lobby lobby = announcement.lobby();
        JoinLobby join = joinOf(request);
        PeerInfo own = announcement.recipient();
        if (join == null || own == null) {
            // The keys are of use, but nothing will show when these members leave.
            lobby.retain();
            lobby.release(observed.steps());
            announcement.members().forEach(entry -> entry.member().leaveIfUnobserved(observed.moment()));
            return;
        }
        if (lobby.hasPassword && lobby.password == null && !join.password().isEmpty()) {
            lobby.password = join.password();
        }
        Membership membership = enter(observed, lobby, own, request);
        announcement.members().forEach(entry -> membership.addListedMember(entry.member()));
        if (client.created == lobby) {
            lobby.creator = membership.own();
            lobby.creatorMembership = membership;
        }
        expectNotices(
                observed,
                membership.own(),
                "joined",
                other -> !other.mayKnow(own.peerId(), observed.moment()) && announcement.includes(other.own()));
    }

    private void onUpdate(
            ObservedMessage observed,
            Membership membership,
            UpdateClientStatus update,
            @Nullable Announcement announcement) {
        if (!isAbout(membership.lobby(), observed, update)) {
            // The wrong lobby ID is a finding, so the notice does not count as missing as well.
            if (client.isCertainlyInLobby(observed.moment())) {
                client.expected.removeNotices(update.peerId());
            }
            return;
        }
        client.expected.removeNotices(update.peerId());
        if (announcement != null) {
            Member joiner = announcement.members().get(0).member();
            client.expected.removeNotices(joiner.peerId());
            membership.addNotice(update.peerId(), new Notice(update.status(), joiner, observed.place()));
            membership.addKnownMember(joiner);
            joiner.leaveIfUnobserved(observed.moment());
            return;
        }
        Member leaver = membership.knownMember(update.peerId());
        membership.addNotice(update.peerId(), new Notice(update.status(), leaver, observed.place()));
        if (leaver == null || (update.status() == Answers.Status.KICKED && !membership.hasAskedToKick(leaver))) {
            // This may be the expected notice with the wrong peer ID, which is one fault and not two.
            client.expected.excuse(MessageType.UPDATE_CLIENT_STATUS);
        }
        if (leaver != null) {
            boolean isFirstNotice = leaver.isPresent();
            membership.removeDepartedMember(leaver, observed.place());
            if (isFirstNotice) {
                // If this link lags, the others may have seen the member leave and come back already.
                String change = update.status() == Answers.Status.KICKED ? "was kicked" : "left";
                expectNotices(
                        observed,
                        leaver,
                        change,
                        other -> other.knownMember(leaver.peerId()) == leaver
                                && !other.client().hasLeftLobbyRecently(observed.moment())
                                && !other.notices().hasRecentDeparture(leaver.peerId(), observed.moment()));
            }
        }
        if (update.peerId() == membership.own().peerId()) {
            client.leaveLobby(observed.steps());
        }
    }
}

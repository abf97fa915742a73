package dgmtap.dgmt.state.peer;

import static java.util.Objects.requireNonNullElse;

import dgmtap.dgmt.event.DeferredSteps;
import dgmtap.dgmt.event.ObservedMessage;
import dgmtap.dgmt.state.lobby.Lobby;
import dgmtap.dgmt.state.lobby.LobbyIndex;
import dgmtap.dgmt.state.lobby.LobbyRegistry;
import dgmtap.dgmt.state.lobby.Member;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.protocol.FrameEvent;
import dgmtap.stream.Moment;
import dgmtap.stream.Side;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Works out who is at each end of a peer link. Lobby and peer IDs repeat between servers and over time, and
 * the wrong key would cause a false accusation. So an end is tied to a member by a signature that verifies or,
 * failing that, by a claim that an address or a session ID supports. Otherwise its signatures are
 * unverifiable.
 */
public final class LinkIdentity {
    private static final int MAX_CANDIDATES = 16;
    /** Messages of one end on which keys are tried. */
    private static final int MAX_KEY_SEARCHES = 8;

    private final LobbyRegistry registry;
    private final PeerLinkRegistry peers;
    private final LinkEnd initiator;
    private final LinkEnd acceptor;
    private final Moment openedAt;
    private final Set<Lobby> retained = new LinkedHashSet<>();
    private @Nullable Long claimedLobbyId;
    private boolean isRegistered;

    public LinkIdentity(LobbyRegistry registry, PeerLinkRegistry peers, FrameEvent first, boolean fromStart) {
        this.registry = registry;
        this.peers = peers;
        this.initiator = new LinkEnd(this, first, Side.INITIATOR, fromStart);
        this.acceptor = new LinkEnd(this, first, Side.ACCEPTOR, fromStart);
        this.openedAt = first.moment();
    }

    public LobbyIndex lobbies() {
        return registry.lobbies();
    }

    public PeerLinkRegistry peers() {
        return peers;
    }

    public LinkEnd end(Side side) {
        return side.pick(initiator, acceptor);
    }

    public LinkEnd opposite(LinkEnd end) {
        return end == initiator ? acceptor : initiator;
    }

    public Moment openedAt() {
        return openedAt;
    }

    /** Records the IDs that a handshake gives for an end. The first claim counts, even if a later step differs. */
    void claim(LinkEnd end, long lobbyId, int peerId) {
        claimedLobbyId = requireNonNullElse(claimedLobbyId, lobbyId);
        end.claimedId = requireNonNullElse(end.claimedId, peerId);
    }

    /** The handshake's IDs have been shown to be wrong, so only the address and signatures count. */
    void dropClaims(Member listener, LinkEnd listenerEnd) {
        claimedLobbyId = listener.lobby().id();
        bind(listenerEnd, listener, false);
        listenerEnd.claimedId = listener.peerId();
        LinkEnd caller = opposite(listenerEnd);
        // Its own ID may be right even so, if it calls from that member's host.
        caller.presumed = only(claimed(caller)
                .filter(m -> m != listener
                        && m.wasPresentAt(openedAt)
                        && m.info().endpoint().address().equals(caller.endpoint.address())));
        caller.claimedId = caller.presumed == null ? null : caller.claimedId;
    }

    /** Looks up who the ends claim to be, and says whether every claim has found its member. */
    public boolean resolveClaims() {
        boolean isAcceptorFound = resolveClaims(acceptor);
        return resolveClaims(initiator) && isAcceptorFound;
    }

    private boolean resolveClaims(LinkEnd end) {
        if (end.presumed == null && end.member == null && end.claimedId != null) {
            // One who was announced after the link opened may have taken over the ID from a member who is not known.
            List<Member> claimed = claimed(end)
                    .filter(m -> m.isKnownAt(openedAt)
                            || (m.wasPresentAt(openedAt) && PeerIds.wasObservedAt(m.lobby(), openedAt)))
                    .toList();
            end.presumed = only(claimed.stream().filter(m -> claimed.size() == 1 || isCorroborated(m, end)));
        }
        return end.claimedId == null || end.likelyMember() != null;
    }

    /** Tries the keys of present members on a message, if there are new ones, and says whether to stop waiting. */
    public boolean tryToProve(LinkEnd end, Decoded signed) {
        if (end.member == null && !end.hasWaited && end.searchedAtChange != registry.changeCount()) {
            end.searchedAtChange = registry.changeCount();
            prove(end, signed, candidates(end, signed).filter(m -> m.wasPresentAt(openedAt)));
        }
        return end.member != null || end.hasWaited;
    }

    /** Ties the end to a member if that is safe. It is called once the wait for the server's notices is over. */
    public void identify(LinkEnd end, ObservedMessage signed) {
        if (end.member == null) {
            findMember(end, signed.decoded());
        } else if (!end.isProven && end.searchedAtChange != registry.changeCount()) {
            // The end may belong to a new holder of the ID, whom the server has announced only now.
            end.searchedAtChange = registry.changeCount();
            searchKeys(end, signed.decoded());
        }
        Member member = end.member;
        Member rejoined = member == null || member.isPresent()
                ? null
                : end.rejoin.findIfKeyIsOutdated(member, signed, registry.changeCount());
        if (rejoined != null) {
            end.presumed = rejoined;
            bind(end, rejoined, false);
        }
        if (!isRegistered && initiator.member != null && acceptor.member != null) {
            isRegistered = true;
            peers.addDirection(initiator.member, acceptor.member, initiator.direction());
            peers.addDirection(acceptor.member, initiator.member, acceptor.direction());
        }
    }

    private void searchKeys(LinkEnd end, Decoded signed) {
        if (end.keySearchCount < MAX_KEY_SEARCHES) {
            end.keySearchCount++;
            prove(end, signed, candidates(end, signed));
            resolveClaims();
        }
    }

    private void findMember(LinkEnd end, Decoded signed) {
        end.hasWaited = true;
        end.searchedAtChange = registry.changeCount();
        searchKeys(end, signed);
        Member presumed = end.presumed;
        if (end.member == null
                && presumed != null
                && (isCorroborated(presumed, end)
                        || signed.hasSessionId(presumed.lobby().sessionId()))) {
            bind(end, presumed, false);
        }
    }

    /** The link's lobby, if one end is known to be a member who was there when it opened. */
    public @Nullable Lobby certainLobby() {
        Lobby lobby = certainLobby(initiator);
        return lobby != null ? lobby : certainLobby(acceptor);
    }

    private @Nullable Lobby certainLobby(LinkEnd end) {
        Member member = end.member == null && end.presumed != null && end.presumed.listensAt(end.endpoint)
                ? end.presumed
                : end.member;
        return member != null && member.isKnownAt(openedAt) ? member.lobby() : null;
    }

    /** The lobby that a message with this session ID belongs to. */
    public Lobby lobbyFor(long sessionId) {
        Lobby lobby = certainLobby();
        if (lobby == null) {
            lobby = retained.stream()
                    .filter(known -> known.sessionId() == sessionId || known.server() == null)
                    .findFirst()
                    .orElseGet(() -> registry.unannounced(sessionId));
        }
        retain(lobby);
        return lobby;
    }

    /** Whom a relay names: the member who has that ID now, or else the one who had it last. */
    public @Nullable Member relayedMember(int peerId, Moment moment) {
        Lobby lobby = certainLobby();
        return lobby == null
                ? null
                : lobby.members().stream()
                        .filter(m -> m.peerId() == peerId)
                        .min(Comparator.comparing(m -> !m.wasPresentAt(moment)))
                        .orElse(null);
    }

    /** Releases the lobbies that this link kept known. Call it when the link ends. */
    public void release(DeferredSteps steps) {
        retained.forEach(lobby -> lobby.release(steps));
    }

    private void prove(LinkEnd end, Decoded signed, Stream<Member> candidates) {
        candidates
                .sorted(Comparator.comparing((Member m) -> !m.wasPresentAt(openedAt))
                        .thenComparing(m -> !isCorroborated(m, end)))
                .limit(MAX_CANDIDATES)
                .filter(member -> member.hasSigned(signed))
                .findFirst()
                .ifPresent(member -> bind(end, member, true));
    }

    private Stream<Member> candidates(LinkEnd end, Decoded signed) {
        if (end.claimedId != null) {
            return claimed(end);
        }
        // A player may use one port and one key in several lobbies, so an address alone does not tell the lobby.
        OptionalLong sessionId = signed.sessionId();
        return possibleMembers(
                        end, sessionId.isPresent() ? registry.lobbies().withSession(sessionId.getAsLong()) : List.of())
                .filter(m -> signed.hasSessionId(m.lobby().sessionId())
                        || (isCorroborated(m, end) && (sessionId.isEmpty() || opposite(end).member != null)));
    }

    private Stream<Member> claimed(LinkEnd end) {
        return possibleMembers(
                        end,
                        claimedLobbyId == null ? List.of() : registry.lobbies().withId(claimedLobbyId))
                .filter(m -> Objects.equals(end.claimedId, m.peerId())
                        && Objects.equals(claimedLobbyId, m.lobby().id()));
    }

    /** The members of the lobbies that a message names, and of those that {@link #isCorroborated} can accept. */
    private Stream<Member> possibleMembers(LinkEnd end, List<Lobby> named) {
        SortedSet<Lobby> lobbies = new TreeSet<>(Comparator.comparingLong(Lobby::number));
        lobbies.addAll(named);
        LinkEnd other = opposite(end);
        registry.lobbies().listeningAt(end.endpoint).forEach(member -> lobbies.add(member.lobby()));
        registry.lobbies().listeningAt(other.endpoint).forEach(member -> lobbies.add(member.lobby()));
        if (other.member != null) {
            lobbies.add(other.member.lobby());
        }
        return lobbies.stream().flatMap(lobby -> lobby.members().stream());
    }

    /** The member listens at this very end, or the other end is known to be in its lobby. */
    private boolean isCorroborated(Member member, LinkEnd end) {
        LinkEnd other = opposite(end);
        return member.listensAt(end.endpoint)
                || (other.member != null && other.member.lobby() == member.lobby())
                || member.lobby().members().stream()
                        .anyMatch(m -> m.wasPresentAt(openedAt) && m.listensAt(other.endpoint));
    }

    private void bind(LinkEnd end, Member member, boolean isProven) {
        end.member = member;
        end.isProven = isProven;
        retain(member.lobby());
    }

    private void retain(Lobby lobby) {
        if (retained.add(lobby)) {
            lobby.retain();
        }
    }

    private static @Nullable Member only(Stream<Member> members) {
        List<Member> found = members.limit(2).toList();
        return found.size() == 1 ? found.get(0) : null;
    }
}

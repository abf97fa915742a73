package dgmtap.dgmt.check;

import static java.util.Objects.requireNonNullElse;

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
 * Works out who is at each end of a peer link. Lobby and peer IDs repeat between servers and over time, and holding a
 * peer to the wrong key would accuse it falsely. So an end is tied to a member by a signature that verifies or, failing
 * that, by a claim that something else bears out. Otherwise its signatures are unverifiable.
 */
final class LinkIdentity {
    private static final int MAX_CANDIDATES = 16;
    /** Messages of one end on which keys are tried. */
    private static final int MAX_TRIALS = 8;

    private final Roster roster;
    private final LinkEnd initiator;
    private final LinkEnd acceptor;
    private final Moment openedAt;
    private final Set<Lobby> retained = new LinkedHashSet<>();
    private @Nullable Long claimedLobbyId;

    LinkIdentity(Roster roster, FrameEvent first, boolean fromStart) {
        this.roster = roster;
        this.initiator = new LinkEnd(first.connection().initiator(), Side.INITIATOR, !fromStart);
        this.acceptor = new LinkEnd(first.connection().acceptor(), Side.ACCEPTOR, !fromStart);
        this.openedAt = first.moment();
    }

    LinkEnd end(Side side) {
        return side.pick(initiator, acceptor);
    }

    LinkEnd opposite(LinkEnd end) {
        return end == initiator ? acceptor : initiator;
    }

    Moment openedAt() {
        return openedAt;
    }

    /** The first claim about an end stands: a later step that differs is the handshake check's business. */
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

    /** The one member who listens where this end is. */
    @Nullable
    Member listenerAt(LinkEnd end) {
        return only(roster.lobbies.listeningAt(end.endpoint).stream().filter(m -> m.wasPresentAt(openedAt)));
    }

    /** Looks up who the ends claim to be, and says whether every claim has found its member. */
    boolean presume() {
        boolean isAcceptorFound = presume(acceptor);
        return presume(initiator) && isAcceptorFound;
    }

    private boolean presume(LinkEnd end) {
        if (end.presumed == null && end.claimedId != null) {
            List<Member> claimed =
                    claimed(end).filter(m -> m.wasPresentAt(openedAt)).toList();
            end.presumed = only(claimed.stream().filter(m -> claimed.size() == 1 || isBorneOut(m, end)));
        }
        return end.claimedId == null || end.presumed != null;
    }

    /** Tries the keys of present members on a message, if there are new ones, and says whether to stop waiting. */
    boolean tryToProve(LinkEnd end, Decoded signed) {
        if (end.member == null && !end.hasWaited && end.searchedAtChange != roster.changeCount()) {
            end.searchedAtChange = roster.changeCount();
            prove(end, signed, candidates(end, signed).filter(m -> m.wasPresentAt(openedAt)));
        }
        return end.member != null || end.hasWaited;
    }

    /** The wait is over: ties the end to a member if that can be done safely. */
    void settle(LinkEnd end, Decoded signed, boolean mayBeRelayed) {
        if (end.member != null || mayBeRelayed) {
            return;
        }
        end.hasWaited = true;
        if (end.trialCount < MAX_TRIALS) {
            end.trialCount++;
            prove(end, signed, candidates(end, signed));
            presume();
        }
        Member presumed = end.presumed;
        if (end.member == null
                && presumed != null
                && (isBorneOut(presumed, end)
                        || SessionCheck.carries(signed, presumed.lobby().sessionId()))) {
            bind(end, presumed, false);
        }
    }

    /** The link's lobby, if one end is known to be a member who was there when it opened. */
    @Nullable
    Lobby certainLobby() {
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
    Lobby lobbyFor(long sessionId) {
        Lobby lobby = certainLobby();
        if (lobby == null) {
            lobby = retained.stream()
                    .filter(known -> known.sessionId() == sessionId || known.server() == null)
                    .findFirst()
                    .orElseGet(() -> roster.unannounced(sessionId));
        }
        retain(lobby);
        return lobby;
    }

    /** Whom a relay names: the member who has that ID now, or else the one who had it last. */
    @Nullable
    Member relayedMember(int peerId, Moment moment) {
        Lobby lobby = certainLobby();
        return lobby == null
                ? null
                : lobby.members().stream()
                        .filter(m -> m.peerId() == peerId)
                        .min(Comparator.comparing(m -> !m.wasPresentAt(moment)))
                        .orElse(null);
    }

    void release(Hearing hearing) {
        retained.forEach(lobby -> lobby.release(hearing));
    }

    private void prove(LinkEnd end, Decoded signed, Stream<Member> candidates) {
        candidates
                .sorted(Comparator.comparing((Member m) -> !m.wasPresentAt(openedAt))
                        .thenComparing(m -> !isBorneOut(m, end)))
                .limit(MAX_CANDIDATES)
                .filter(member -> SignatureCheck.verifies(member, signed))
                .findFirst()
                .ifPresent(member -> bind(end, member, true));
    }

    private Stream<Member> candidates(LinkEnd end, Decoded signed) {
        if (end.claimedId != null) {
            return claimed(end);
        }
        OptionalLong sessionId = signed.sessionId();
        return possibleMembers(
                        end, sessionId.isPresent() ? roster.lobbies.withSession(sessionId.getAsLong()) : List.of())
                .filter(m -> isBorneOut(m, end)
                        || SessionCheck.carries(signed, m.lobby().sessionId()));
    }

    private Stream<Member> claimed(LinkEnd end) {
        return possibleMembers(end, claimedLobbyId == null ? List.of() : roster.lobbies.withId(claimedLobbyId))
                .filter(m -> Objects.equals(end.claimedId, m.peerId())
                        && Objects.equals(claimedLobbyId, m.lobby().id()));
    }

    /** The members of the lobbies that a message names, and of those that {@link #isBorneOut} can accept. */
    private Stream<Member> possibleMembers(LinkEnd end, List<Lobby> named) {
        SortedSet<Lobby> lobbies = new TreeSet<>(Comparator.comparingLong(Lobby::number));
        lobbies.addAll(named);
        LinkEnd other = opposite(end);
        roster.lobbies.listeningAt(end.endpoint).forEach(member -> lobbies.add(member.lobby()));
        roster.lobbies.listeningAt(other.endpoint).forEach(member -> lobbies.add(member.lobby()));
        if (other.member != null) {
            lobbies.add(other.member.lobby());
        }
        return lobbies.stream().flatMap(lobby -> lobby.members().stream());
    }

    /** The member listens at this very end, or the other end is known to be in its lobby. */
    private boolean isBorneOut(Member member, LinkEnd end) {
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

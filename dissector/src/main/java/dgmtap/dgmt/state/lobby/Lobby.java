package dgmtap.dgmt.state.lobby;

import dgmtap.dgmt.event.DeferredSteps;
import dgmtap.dgmt.event.ObservedMessage;
import dgmtap.dgmt.state.connection.ServerActivity;
import dgmtap.dgmt.state.key.PublicKeyCache;
import dgmtap.dgmt.wire.PeerInfo;
import dgmtap.dgmt.wire.Revision;
import dgmtap.field.Value;
import dgmtap.finding.Evidence;
import dgmtap.protocol.Insight;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import dgmtap.text.Sanitiser;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One lobby from its creation to its end. A lobby ID that is used again makes a new one. */
public final class Lobby {
    /** Twice what peer IDs allow at once, so that those who have just left are still known. */
    private static final int MAX_MEMBERS = 512;

    private final LobbyRegistry registry;
    private final @Nullable Endpoint server;
    private final long number;
    private final long id;
    private final long sessionId;
    private final Deque<Member> members = new ArrayDeque<>();
    private final Set<Membership> memberships = new LinkedHashSet<>();

    private Insight.Room room;
    private int userCount;

    private String name = "";
    /** 0 if it is not known. */
    int maxPlayers;

    /** The server gave its members different session IDs. */
    boolean hasSplitSession;

    boolean hasPassword;
    /** Known by decrypting CREATE_LOBBY, or else from the first client that was admitted. */
    @Nullable
    String password;

    @Nullable
    Member creator;

    /** The stay of the client that created the lobby, if its link is captured. */
    @Nullable
    Membership creatorMembership;

    @Nullable
    LobbySettings settings;
    /** The first message in which the server gave out the session ID. */
    @Nullable
    Evidence sessionSource;
    /** The first message that showed the lobby. */
    @Nullable
    Moment firstSeenAt;
    /** The first START_GAME or LOAD_GAME. */
    @Nullable
    Moment firstStartAt;

    boolean isCreationSeen;
    boolean isPasswordDecrypted;

    Lobby(LobbyRegistry registry, @Nullable Endpoint server, long id, long sessionId) {
        this.registry = registry;
        this.server = server;
        this.id = id;
        this.sessionId = sessionId;
        this.number = registry.nextLobbyNumber();
        this.room = new Insight.Room("lobby " + number, title());
    }

    /** Counts the lobbies of a capture, in order of appearance. */
    public long number() {
        return number;
    }

    /** Null if the lobby is known only from the session ID in its peers' messages. */
    public @Nullable Endpoint server() {
        return server;
    }

    public long id() {
        return id;
    }

    public long sessionId() {
        return sessionId;
    }

    /** Returns a link to the first message in which the server gave out the session ID, or null if none was seen. */
    public @Nullable Evidence sessionSource() {
        return sessionSource;
    }

    void rename(String given) {
        name = given;
        room = new Insight.Room(room.id(), title());
    }

    public Insight.Room room() {
        return room;
    }

    /** Returns the words with which findings name the lobby. */
    public String title() {
        if (server == null) {
            return "session " + new Value.Id(sessionId).display();
        }
        return name.isEmpty() ? "lobby " + id : "lobby " + id + " " + Sanitiser.quote(name);
    }

    /** Newest first, those who have left included. */
    public Collection<Member> members() {
        return members;
    }

    /**
     * Returns the member that the server describes, and adds it if it is new. Each member is described on several
     * links, in any order.
     *
     * @param isJoining whether this is a notice of a join, rather than a list of those already there
     */
    Member findOrAddMember(PeerInfo info, Revision revision, boolean isJoining, Moment moment) {
        // A link that waited for a lost segment is read after later events of the others.
        for (Iterator<Member> oldestFirst = members.descendingIterator(); oldestFirst.hasNext(); ) {
            Member known = oldestFirst.next();
            if (known.leftAfter(moment)
                    && known.peerId() == info.peerId()
                    && known.info().key().equals(info.key())) {
                return known;
            }
        }
        for (Member known : members) {
            if (known.isPresent() && known.isDescribedBy(info)) {
                return known;
            }
        }
        if (members.size() == MAX_MEMBERS) {
            Member oldest = members.removeLast();
            registry.lobbies.removeMember(oldest);
            Optional.ofNullable(oldest.membership()).ifPresent(Membership::forgetOthers);
        }
        members.addFirst(new Member(this, info, revision, registry.noteChange(), isJoining, moment));
        registry.lobbies.addMember(members.getFirst());
        return members.getFirst();
    }

    /**
     * Ties a member to its own server link. Each join and leave visits every membership, so beyond a number that
     * no lawful lobby reaches, the oldest is not tracked any further.
     */
    void addMembership(Member member, Membership membership, PeerInfo ownInfo, Moment moment) {
        registry.lobbies.removeMember(member);
        member.setMembership(membership, ownInfo);
        registry.lobbies.addMember(member);
        if (memberships.size() > MAX_MEMBERS) {
            Membership oldest = memberships.iterator().next();
            memberships.remove(oldest);
            oldest.loseTrack(moment);
        }
    }

    public PublicKeyCache keys() {
        return registry.keys;
    }

    /** Whether some JOIN_LOBBY, to any lobby, still awaits its reply. */
    public boolean mayGainMembers() {
        return !registry.joiners.isEmpty();
    }

    public Set<Membership> memberships() {
        return memberships;
    }

    /** Whether some client's connection shows all that the server says about the lobby. */
    public boolean isObserved() {
        return memberships.stream().anyMatch(Membership::isIntact);
    }

    /** Keeps the lobby known until as many calls of {@link #release} have concluded. */
    public void retain() {
        userCount++;
        registry.markInUse(this);
    }

    /** Undoes one {@link #retain} when this event concludes. */
    public void release(DeferredSteps steps) {
        steps.atConclusion(report -> {
            if (--userCount == 0) {
                registry.markIdle(this, report);
            }
        });
    }

    public int maxPlayers() {
        return maxPlayers;
    }

    public boolean hasPassword() {
        return hasPassword;
    }

    public @Nullable String password() {
        return password;
    }

    public @Nullable Member creator() {
        return creator;
    }

    /** Whether a message with this session ID belongs here. Any does, if the server gave out several. */
    public boolean acceptsSessionId(long found) {
        return found == sessionId || hasSplitSession;
    }

    /** Returns what the creator asked for, or null if the capture does not show that. */
    public @Nullable LobbySettings settings() {
        return settings;
    }

    public @Nullable Membership creatorMembership() {
        return creatorMembership;
    }

    /** Whether the creator has just left, upon which some servers close the lobby. */
    public boolean mayBeClosing(Moment moment) {
        return creatorMembership != null && creatorMembership.leaveProgress().hasJustBegun(moment);
    }

    /** Whether the lobby was opened so long before this moment that every link must reflect it. */
    public boolean isOlderThanLag(Moment moment) {
        return firstSeenAt != null && moment.isLaterThan(firstSeenAt, ServerActivity.MAX_LAG);
    }

    /** Whether the lobby may have had a member at this moment, however the links lag. */
    public boolean wasInUseAround(Moment moment) {
        return members.isEmpty() || members.stream().anyMatch(member -> member.mayHaveBeenPresent(moment, moment));
    }

    /** Whether a game was ever started here. No message of the server says when a lobby is available again. */
    public boolean hasStartedGame() {
        return firstStartAt != null;
    }

    /** Whether a game may have been started by this moment, however the links lag. */
    public boolean hasStartedGameBy(Moment moment) {
        return firstStartAt != null && !firstStartAt.isLaterThan(moment, ObservedMessage.MAX_CAPTURE_SKEW);
    }

    /** Whether the password is known from CREATE_LOBBY, rather than from a client that was admitted. */
    public boolean isPasswordDecrypted() {
        return isPasswordDecrypted;
    }

    public boolean isCreationSeen() {
        return isCreationSeen;
    }
}

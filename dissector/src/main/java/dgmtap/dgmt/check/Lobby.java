package dgmtap.dgmt.check;

import dgmtap.dgmt.wire.PeerInfo;
import dgmtap.dgmt.wire.Revision;
import dgmtap.field.Value;
import dgmtap.protocol.Insight;
import dgmtap.protocol.Report;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import dgmtap.text.Sanitiser;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One lobby from its creation to its end. A lobby ID that is used again makes a new one. */
final class Lobby {
    /** Twice what peer IDs allow at once, so that those who have just left are still known. */
    private static final int MAX_MEMBERS = 512;
    /** The last rounds of a game may still be under way when the next is loaded. */
    private static final int GAMES_KEPT = 3;

    private final Roster roster;
    private final @Nullable Endpoint server;
    private final long number;
    private final long id;
    private final long sessionId;
    private final Deque<Member> members = new ArrayDeque<>();
    private final Set<Seat> seats = new LinkedHashSet<>();
    /** By time of loading, oldest first. */
    private final List<Game> games = new ArrayList<>();

    private Insight.Room room;
    private int userCount;

    private String name = "";
    /** 0 if it is not known. */
    int maxPlayers;

    /** The server gave its members different session IDs. */
    boolean hasSplitSession;

    boolean hasPassword;
    /** Known from the server's key, or else from the first to be let in. */
    @Nullable
    String password;

    @Nullable
    Member creator;

    Lobby(Roster roster, @Nullable Endpoint server, long id, long sessionId) {
        this.roster = roster;
        this.server = server;
        this.id = id;
        this.sessionId = sessionId;
        this.number = roster.nextLobbyNumber();
        this.room = new Insight.Room("lobby " + number, title());
    }

    /** Counts the lobbies of a capture, in order of appearance. */
    long number() {
        return number;
    }

    /** Null if the lobby is known only from the session ID in its peers' messages. */
    @Nullable
    Endpoint server() {
        return server;
    }

    long id() {
        return id;
    }

    long sessionId() {
        return sessionId;
    }

    void rename(String given) {
        name = given;
        room = new Insight.Room(room.id(), title());
    }

    Insight.Room room() {
        return room;
    }

    String title() {
        if (server == null) {
            return "session " + new Value.Id(sessionId).display();
        }
        return name.isEmpty() ? "lobby " + id : "lobby " + id + " " + Sanitiser.quote(name);
    }

    /** Newest first, those who have left included. */
    Collection<Member> members() {
        return members;
    }

    /**
     * The member that the server means. Each member is described on several connections, in any order.
     *
     * @param isJoining whether this is news of a join, rather than a list of those already there
     */
    Member admit(PeerInfo info, Revision revision, boolean isJoining, Moment moment) {
        for (Member known : members) {
            if (known.isPresent() && known.isDescribedBy(info)) {
                return known;
            }
        }
        if (members.size() == MAX_MEMBERS) {
            roster.lobbies.removeMember(members.removeLast());
        }
        members.addFirst(new Member(this, info, revision, roster.noteChange(), isJoining, moment));
        roster.lobbies.addMember(members.getFirst());
        return members.getFirst();
    }

    /**
     * Ties a member to its own connection, which knows best where it listens. Every join and leave is held against
     * every seat, so beyond a number that no lawful lobby reaches, the oldest seat is no longer followed.
     */
    void seat(Member member, Seat seat, PeerInfo ownInfo, Moment moment) {
        roster.lobbies.removeMember(member);
        member.take(seat, ownInfo);
        roster.lobbies.addMember(member);
        if (seats.size() > MAX_MEMBERS) {
            Seat oldest = seats.iterator().next();
            seats.remove(oldest);
            oldest.loseTrack(moment);
        }
    }

    Keyring keys() {
        return roster.keys;
    }

    boolean mayGainMembers() {
        return !roster.joiners.isEmpty();
    }

    Set<Seat> seats() {
        return seats;
    }

    /** Whether some client's connection shows all that the server says about the lobby. */
    boolean isWatched() {
        return seats.stream().anyMatch(Seat::isIntact);
    }

    Game beginGame(Hearing hearing) {
        Game game = roster.newGame(this, hearing.event().moment());
        games.add(countLoadedBy(game.loadedAt().nanos()), game);
        hearing.atConclusion(report -> finishGames(GAMES_KEPT, report));
        return game;
    }

    List<Game> games() {
        return games;
    }

    @Nullable
    Game latestGame() {
        return gameAt(Long.MAX_VALUE);
    }

    /** The newest game loaded by then. */
    @Nullable
    Game gameAt(long nanos) {
        int count = countLoadedBy(nanos);
        return count == 0 ? null : games.get(count - 1);
    }

    /** A binary search, since games pile up while the messages that loaded them wait to be concluded. */
    private int countLoadedBy(long nanos) {
        int low = 0;
        int high = games.size();
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (games.get(middle).loadedAt().nanos() <= nanos) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    void finishGames(int keptCount, Report report) {
        while (games.size() > keptCount) {
            games.remove(0).result().ifPresent(report::game);
        }
    }

    /** Keeps the lobby known until as many calls of {@link #release} have concluded. */
    void retain() {
        userCount++;
        roster.markInUse(this);
    }

    void release(Hearing hearing) {
        hearing.atConclusion(report -> {
            if (--userCount == 0) {
                roster.markIdle(this, report);
            }
        });
    }
}

package dgmtap.dgmt.state.lobby;

import dgmtap.bounded.LruMap;
import dgmtap.dgmt.event.DeferredSteps;
import dgmtap.stream.Moment;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A client's stay in a lobby, as its own server link shows it. Links lag behind each other, so each has its
 * own list of members.
 */
public final class Membership {
    private static final int MAX_DEPARTURES = 256;

    private final Client client;
    private final Member own;
    private final Map<Integer, Member> knownMembers = new LinkedHashMap<>();
    private final LruMap<Member, Moment> departures = new LruMap<>(LruMap.Order.INSERTION, MAX_DEPARTURES);
    private boolean intact = true;

    private long gameNumber = -1;
    private Phase phase = Phase.WAITING;
    private int unansweredLoadCount;
    private boolean hasFailedToLoad;
    private boolean hasBegunAny;
    /** Pieces came outside any game, so the capture cannot tell which were dealt. */
    private boolean hasPiecesOutsideGame;

    /** How far the client has got in starting a game. */
    public enum Phase {
        WAITING,
        LOADING,
        LOADED,
        PLAYING
    }

    Membership(Client client, Member own) {
        this.client = client;
        this.own = own;
        lobby().memberships().add(this);
        lobby().retain();
        addKnownMember(own);
    }

    public Client client() {
        return client;
    }

    public Member own() {
        return own;
    }

    public Lobby lobby() {
        return own.lobby();
    }

    /** Whether the capture holds all that the server has told this client since it joined. */
    public boolean isIntact() {
        return intact;
    }

    /** The members that this client has been told of, itself included. */
    public Collection<Member> knownMembers() {
        return knownMembers.values();
    }

    /** Returns the member that this client knows under a peer ID, or null. */
    public @Nullable Member knownMember(int peerId) {
        return knownMembers.get(peerId);
    }

    void addKnownMember(Member member) {
        if (intact && knownMembers.putIfAbsent(member.peerId(), member) == null) {
            member.addObserver();
        }
    }

    void removeDepartedMember(Member member, Moment moment) {
        knownMembers.remove(member.peerId());
        departures.put(member, moment);
        member.leave(moment);
    }

    /** When this client was told that the member had left; null if it was not. */
    public @Nullable Moment departureOf(Member member) {
        return departures.get(member);
    }

    /** Records that a message from the server was lost, so that what this client knows is unknown from here on. */
    public void loseTrack(Moment moment) {
        intact = false;
        clearKnownMembers(moment);
    }

    /** Ends the membership, and releases the lobby. */
    public void end(DeferredSteps steps) {
        clearKnownMembers(steps.event().moment());
        lobby().memberships().remove(this);
        lobby().release(steps);
    }

    private void clearKnownMembers(Moment moment) {
        knownMembers.values().forEach(member -> member.removeObserver(moment));
        knownMembers.clear();
    }

    public Phase phase() {
        return phase;
    }

    public boolean hasBegunAny() {
        return hasBegunAny;
    }

    public boolean hasPiecesOutsideGame() {
        return hasPiecesOutsideGame;
    }

    /** Returns the number of the game that this client was last told to load, or -1. */
    public long gameNumber() {
        return gameNumber;
    }

    public void onLoadGame(long number) {
        gameNumber = number;
        phase = Phase.LOADING;
        unansweredLoadCount++;
    }

    /** Records a LOADED_GAME, which answers the oldest LOAD_GAME that has no answer yet. */
    public void onLoadedGame(boolean succeeded) {
        unansweredLoadCount = Math.max(0, unansweredLoadCount - 1);
        hasFailedToLoad = !succeeded;
        phase = succeeded && phase == Phase.LOADING ? Phase.LOADED : phase;
    }

    /** Whether a LOADED_GAME may come. A client that failed to load may still reach its peers, and answer again. */
    public boolean mayAnswerLoadGame() {
        return unansweredLoadCount > 0 || hasFailedToLoad;
    }

    public void onBeginGame() {
        phase = Phase.PLAYING;
        hasBegunAny = true;
    }

    public void onPiecesOutsideGame() {
        hasPiecesOutsideGame = true;
    }
}

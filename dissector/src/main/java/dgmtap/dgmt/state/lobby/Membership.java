package dgmtap.dgmt.state.lobby;

import dgmtap.bounded.LruMap;
import dgmtap.dgmt.event.DeferredSteps;
import dgmtap.dgmt.event.ObservedMessage;
import dgmtap.dgmt.state.connection.ServerActivity;
import dgmtap.dgmt.wire.Answers;
import dgmtap.finding.Evidence;
import dgmtap.finding.Place;
import dgmtap.protocol.FrameEvent;
import dgmtap.stream.Moment;
import java.util.BitSet;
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
    private final LruMap<Member, Place> departures = new LruMap<>(LruMap.Order.INSERTION, MAX_DEPARTURES);
    private final NoticeLog notices = new NoticeLog();
    private final LeaveProgress leaveProgress = new LeaveProgress();
    private final BitSet listedOnEntry = new BitSet();
    private final LruMap<Member, Place> kickRequests = new LruMap<>(LruMap.Order.INSERTION, MAX_DEPARTURES);
    private final Place entry;
    /** The CREATE_LOBBY or JOIN_LOBBY that led to the entry. */
    @Nullable
    Place entryRequest;

    @Nullable
    Place leaveRequest;

    boolean hasCreatedLobby;
    private @Nullable Evidence gameStep;
    private boolean isEnded;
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

    Membership(Client client, Member own, FrameEvent entry) {
        this.entry = entry.place();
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

    void removeDepartedMember(Member member, Place notice) {
        Moment moment = notice.moment();
        knownMembers.remove(member.peerId());
        departures.put(member, notice);
        Membership departed = member.membership();
        if (departed != null) {
            departed.leaveProgress.noteRemoval(moment);
        }
        member.leave(moment);
    }

    /** When this client was told that the member had left; null if it was not. */
    public @Nullable Place departureOf(Member member) {
        return departures.get(member);
    }

    /** Records that a message from the server was lost, so that what this client knows is unknown from here on. */
    public void loseTrack(Moment moment) {
        intact = false;
        leaveProgress.noteMayLeave(moment);
        clearKnownMembers(moment);
    }

    /** Ends the membership, and releases the lobby. */
    public void end(DeferredSteps steps) {
        isEnded = true;
        leaveProgress.noteMayLeave(steps.event().moment());
        clearKnownMembers(steps.event().moment());
        lobby().memberships().remove(this);
        lobby().release(steps);
    }

    private void clearKnownMembers(Moment moment) {
        knownMembers.values().forEach(member -> member.removeObserver(moment));
        knownMembers.clear();
    }

    /** Lets go of the other members once this one is forgotten, so that they form no endless chain. */
    void forgetOthers() {
        if (isEnded) {
            departures.clear();
            kickRequests.clear();
            notices.clear();
        }
    }

    public NoticeLog notices() {
        return notices;
    }

    public LeaveProgress leaveProgress() {
        return leaveProgress;
    }

    void addNotice(int peerId, Notice notice) {
        notices.add(peerId, notice);
        if (notice.status() != Answers.Status.JOINED && notice.subject() == own) {
            leaveProgress.onOwnNotice(client.isTracked() && !client.hasClosed);
        }
    }

    void addListedMember(Member member) {
        listedOnEntry.set(member.peerId());
        addKnownMember(member);
    }

    /** Whether the JOINED_LOBBY that admitted this client listed this peer ID. */
    public boolean wasListedOnEntry(int peerId) {
        return listedOnEntry.get(peerId);
    }

    /** Whether this client knows a member under a peer ID, or knew one shortly before this moment. */
    public boolean mayKnow(int peerId, Moment moment) {
        return knownMembers.containsKey(peerId) || notices.hasRecent(peerId, moment);
    }

    void onKickRequest(Member target, Place request) {
        kickRequests.put(target, request);
        Membership kicked = target.membership();
        if (kicked != null) {
            kicked.leaveProgress.onKickRequest(
                    own == lobby().creator() && !leaveProgress.hasAskedToLeave(), request.moment());
        }
    }

    /** Whether any event so far suggests that the client is out of the lobby, or about to be. */
    public boolean isLeaving() {
        return leaveProgress.hasBegun();
    }

    /** Whether nothing suggests that the client left until well after this moment. */
    public boolean staysAfter(Moment moment) {
        return leaveProgress.beginsWellAfter(moment);
    }

    /** Whether the client entered so long before this moment that every link must reflect it. */
    public boolean isOlderThanLag(Moment moment) {
        return moment.isLaterThan(entry.moment(), ServerActivity.MAX_LAG);
    }

    /** Whether this is the message that admitted the client. */
    public boolean wasEnteredBy(ObservedMessage reply) {
        return entry.equals(reply.place());
    }

    /** Returns a link to the server's reply that let the client in. */
    public Evidence entry() {
        return Evidence.of(own.name() + "'s entry into the lobby", entry);
    }

    /** Returns a link to the latest LOAD_GAME or BEGIN_GAME, or else to the entry. */
    public Evidence latestStep() {
        return gameStep == null ? entry() : gameStep;
    }

    /** Returns a link to the request in which the client gave its key and port. */
    public @Nullable Evidence entryRequest() {
        return entryRequest == null ? null : Evidence.of("what " + own.name() + " sent", entryRequest);
    }

    public @Nullable Evidence leaveRequest() {
        return leaveRequest == null ? null : Evidence.of(own.name() + "'s request to leave", leaveRequest);
    }

    public @Nullable Evidence kickRequest(Member target) {
        Place request = kickRequests.get(target);
        return request == null ? null : Evidence.of("the request to kick " + target.name(), request);
    }

    /** Whether the client entered by creating the lobby, and so has been told of every member that it ever had. */
    public boolean hasCreatedLobby() {
        return hasCreatedLobby;
    }

    public boolean hasAskedToKick(Member member) {
        return kickRequests.containsKey(member);
    }

    public boolean isEnded() {
        return isEnded;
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

    public void onLoadGame(long number, Place place) {
        gameStep = Evidence.of("the start of loading", place);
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

    public void onBeginGame(Place place) {
        gameStep = Evidence.of("the start of the game", place);
        phase = Phase.PLAYING;
        hasBegunAny = true;
    }

    public void onPiecesOutsideGame() {
        hasPiecesOutsideGame = true;
    }
}

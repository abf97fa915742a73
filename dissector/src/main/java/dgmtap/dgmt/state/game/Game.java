package dgmtap.dgmt.state.game;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dgmtap.dgmt.board.PenaltyRule;
import dgmtap.dgmt.board.Piece;
import dgmtap.dgmt.board.Replay;
import dgmtap.dgmt.event.ObservedMessage;
import dgmtap.dgmt.state.lobby.Lobby;
import dgmtap.dgmt.state.lobby.Member;
import dgmtap.dgmt.state.lobby.Membership;
import dgmtap.protocol.GameResult;
import dgmtap.stream.Moment;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** One game of one lobby. */
public final class Game {
    private final long number;
    private final Lobby lobby;
    private final Set<PenaltyRule> penaltyRules;
    private final Moment loadedAt;
    private final SortedMap<Integer, Player> players = new TreeMap<>();

    private final DealtPieces dealtPieces = new DealtPieces();
    private final ReportedResults results = new ReportedResults();
    /** The members that some client knew of when it was told to load. */
    private final Set<Member> members = new HashSet<>();
    /** The peer IDs of those who joined the lobby after the game was loaded. */
    private final BitSet newcomerIds = new BitSet();

    private List<Integer> turnOrder = List.of();
    private @Nullable Moment begunAt;
    private boolean loaded;
    private boolean isAbandoned;
    private int openStreamCount;

    Game(long number, Lobby lobby, Set<PenaltyRule> penaltyRules, Moment loadedAt) {
        this.number = number;
        this.lobby = lobby;
        this.penaltyRules = penaltyRules;
        this.loadedAt = loadedAt;
    }

    /** Records a LOAD_GAME to one client. Every member that the client knows of becomes a player. */
    void load(Membership membership, List<Integer> givenTurnOrder) {
        for (Member member : membership.knownMembers()) {
            members.add(member);
            player(member.peerId(), member.name());
        }
        loaded = true;
        player(membership.own().peerId(), membership.own().name()).membership = membership;
        turnOrder = givenTurnOrder;
    }

    /** Records that the server has sent these pieces to the client with this membership. */
    void addPieces(ObservedMessage observed, Membership membership, long offset, List<Piece> pieces) {
        Player player = player(membership.own().peerId(), membership.own().name());
        dealtPieces.add(observed, player.peerId, offset, pieces);
        if (membership.isIntact()) {
            player.board.addPieces(offset, pieces);
            player.pieces.add(observed, offset, pieces.size());
        }
    }

    /** Whether the capture shows who was in the lobby when the game was loaded. */
    public boolean arePlayersKnown() {
        return !members.isEmpty();
    }

    /** Whether this member is known to have been in the lobby when the game was loaded. */
    public boolean hasMember(Member member) {
        return members.contains(member);
    }

    /** Whether the game was loaded for exactly these members. */
    boolean hasExactly(Collection<Member> others) {
        return members.size() == others.size() && members.containsAll(others);
    }

    void addNewcomer(int peerId) {
        newcomerIds.set(peerId);
    }

    /** Whether, as far as the capture shows, this peer ID is neither a player's nor that of a later member. */
    public boolean isStranger(int peerId) {
        return arePlayersKnown() && find(peerId) == null && !newcomerIds.get(peerId);
    }

    /** Whether the capture holds every message between the server and each player. */
    public boolean areAllServerLinksTracked() {
        return arePlayersKnown()
                && players().stream()
                        .allMatch(player -> player.membership != null
                                && player.membership.client().isTracked());
    }

    /** Records that a player was told to load another game without having been told to begin this one. */
    void abandon() {
        isAbandoned = true;
    }

    /** Whether the server loaded the next game without beginning this one. */
    public boolean isAbandoned() {
        return isAbandoned && begunAt == null;
    }

    /** False for a game that is known only from its rounds. */
    public boolean isLoaded() {
        return loaded;
    }

    void begin(int peerId, Moment moment) {
        Player player = requireNonNull(players.get(peerId));
        player.begunAt = requireNonNullElse(player.begunAt, moment);
        begunAt = requireNonNullElse(begunAt, moment);
    }

    /** When it was loaded or, if that was not captured, when its first round was. */
    public Moment loadedAt() {
        return loadedAt;
    }

    /** Whether it was loaded by then. The order of packets decides between equal time stamps. */
    public boolean wasLoadedBy(Moment moment) {
        return loadedAt.nanos() != moment.nanos()
                ? loadedAt.nanos() < moment.nanos()
                : loadedAt.position() <= moment.position();
    }

    /** Whether the other game was loaded after this one. */
    public boolean precedes(Game other) {
        return loadedAt.equals(other.loadedAt) ? number < other.number : wasLoadedBy(other.loadedAt);
    }

    /** Null unless a BEGIN_GAME was captured. */
    public @Nullable Moment begunAt() {
        return begunAt;
    }

    /** Returns the player with this peer ID, and adds one with this name if there is none. */
    public Player player(int peerId, String name) {
        return players.computeIfAbsent(peerId, id -> newPlayer(id, name));
    }

    /** A player whose ID is not known, and who is therefore not listed. */
    public Player newPlayer(int peerId, String name) {
        return new Player(this, peerId, name, new Replay(penaltyRules, lobby.sessionId()));
    }

    /** Returns the player with this peer ID, or null. */
    public @Nullable Player find(int peerId) {
        return players.get(peerId);
    }

    public Collection<Player> players() {
        return players.values();
    }

    public List<Integer> playerIds() {
        return List.copyOf(players.keySet());
    }

    /** Whether the players may rightly disagree about the game, since one sent a faulty round or pieces differ. */
    public boolean hasFault() {
        return dealtPieces.isDisputed() || players().stream().anyMatch(Player::hasFaultyRound);
    }

    /** As LOAD_GAME gave it, or else by peer ID. */
    public List<Integer> turnOrder() {
        return turnOrder.isEmpty() ? playerIds() : turnOrder;
    }

    public long number() {
        return number;
    }

    public Lobby lobby() {
        return lobby;
    }

    public DealtPieces dealtPieces() {
        return dealtPieces;
    }

    /** Replays any remaining rounds and returns the result, or empty if the capture shows nobody playing. */
    public Optional<GameResult> result() {
        if (begunAt == null && players().stream().allMatch(player -> player.log.isEmpty())) {
            return Optional.empty();
        }
        players().forEach(player -> player.board.catchUp(Long.MAX_VALUE));
        return Optional.of(new GameResult(
                number,
                lobby.title(),
                players().stream().map(player -> player.board.result()).toList()));
    }

    public ReportedResults results() {
        return results;
    }

    /** Records that a player has begun to send rounds of this game on some link. */
    public void onStreamOpened() {
        openStreamCount++;
    }

    /** Records that such a link has ended, or gone on to another game. */
    public void onStreamEnded() {
        openStreamCount--;
    }

    /** Whether some link may still bring rounds of this game. */
    public boolean hasOpenStreams() {
        return openStreamCount > 0;
    }
}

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
import dgmtap.dgmt.wire.PlayerResult;
import dgmtap.protocol.GameResult;
import dgmtap.stream.Moment;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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
    private final Map<Integer, ReportedResult> results = new HashMap<>();
    private List<Integer> turnOrder = List.of();
    private @Nullable Moment begunAt;
    private boolean loaded;

    /** A player's rank and score, and the name of the client that reported them in GAME_END. */
    public record ReportedResult(PlayerResult result, String reporter) {}

    Game(long number, Lobby lobby, Set<PenaltyRule> penaltyRules, Moment loadedAt) {
        this.number = number;
        this.lobby = lobby;
        this.penaltyRules = penaltyRules;
        this.loadedAt = loadedAt;
    }

    /** Records a LOAD_GAME to one client. Every member that the client knows of becomes a player. */
    void load(Membership membership, List<Integer> givenTurnOrder) {
        for (Member member : membership.knownMembers()) {

            player(member.peerId(), member.name());
        }
        loaded = true;
        player(membership.own().peerId(), membership.own().name()).membership = membership;
        turnOrder = givenTurnOrder;
    }

    /** Records that the server has sent these pieces to the client with this membership. */
    void addPieces(ObservedMessage observed, Membership membership, long offset, List<Piece> pieces) {
        dealtPieces.add(observed, membership.own().peerId(), offset, pieces);
        if (membership.isIntact()) {
            player(membership.own().peerId(), membership.own().name()).board.addPieces(offset, pieces);
        }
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

    /** As LOAD_GAME gave it, or else by peer ID. */
    public List<Integer> turnOrder() {
        return turnOrder.isEmpty() ? List.copyOf(players.keySet()) : turnOrder;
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

    /** Records the results of a GAME_END, up to the first that conflicts with an earlier report. */
    void addResults(List<PlayerResult> reported, String reporter) {
        for (PlayerResult result : reported) {
            // An undetermined rank may come with a score that is not final either.
            ReportedResult first = result.rank() == 0
                    ? null
                    : results.putIfAbsent(result.peerId(), new ReportedResult(result, reporter));
            if (first != null && !first.result.equals(result)) {
                return;
            }
        }
    }

    /** Returns the first report that gave this player a rank, or null. */
    public @Nullable ReportedResult firstResultOf(int peerId) {
        return results.get(peerId);
    }
}

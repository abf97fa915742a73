package dgmtap.dgmt.check;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dgmtap.dgmt.board.PenaltyRule;
import dgmtap.dgmt.board.Piece;
import dgmtap.dgmt.board.Replay;
import dgmtap.protocol.GameResult;
import dgmtap.stream.Moment;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** One game of one lobby. */
final class Game {
    private final long number;
    private final Lobby lobby;
    private final Set<PenaltyRule> penaltyRules;
    private final Moment loadedAt;
    private final SortedMap<Integer, Player> players = new TreeMap<>();

    private final Deal deal = new Deal();
    private final ResultCheck results = new ResultCheck();
    private List<Integer> turnOrder = List.of();
    private @Nullable Moment begunAt;
    private boolean loaded;

    Game(long number, Lobby lobby, Set<PenaltyRule> penaltyRules, Moment loadedAt) {
        this.number = number;
        this.lobby = lobby;
        this.penaltyRules = penaltyRules;
        this.loadedAt = loadedAt;
    }

    void load(Seat seat, List<Integer> givenTurnOrder) {
        for (Member member : seat.view()) {

            player(member.peerId(), member.name());
        }
        loaded = true;
        player(seat.own().peerId(), seat.own().name()).seat = seat;
        turnOrder = givenTurnOrder;
    }

    /** The server has sent these pieces to the player in this seat. */
    void dealt(Exhibit exhibit, Seat seat, long offset, List<Piece> pieces) {
        deal.add(exhibit, seat, offset, pieces);
        if (seat.isIntact()) {
            player(seat.own().peerId(), seat.own().name()).board.dealt(offset, pieces);
        }
    }

    /** False for a game that is known only from its rounds. */
    boolean isLoaded() {
        return loaded;
    }

    void begin(int peerId, Moment moment) {
        Player player = requireNonNull(players.get(peerId));
        player.begunAt = requireNonNullElse(player.begunAt, moment);
        begunAt = requireNonNullElse(begunAt, moment);
    }

    /** When it was loaded or, if that was not captured, when its first round was. */
    Moment loadedAt() {
        return loadedAt;
    }

    /** Null unless a BEGIN_GAME was captured. */
    @Nullable
    Moment begunAt() {
        return begunAt;
    }

    Player player(int peerId, String name) {
        return players.computeIfAbsent(peerId, id -> newPlayer(id, name));
    }

    /** A player whose ID is not known, and who is therefore not listed. */
    Player newPlayer(int peerId, String name) {
        return new Player(this, peerId, name, new Replay(penaltyRules, lobby.sessionId()));
    }

    @Nullable
    Player find(int peerId) {
        return players.get(peerId);
    }

    Collection<Player> players() {
        return players.values();
    }

    /** As LOAD_GAME gave it, or else by peer ID. */
    List<Integer> turnOrder() {
        return turnOrder.isEmpty() ? List.copyOf(players.keySet()) : turnOrder;
    }

    long number() {
        return number;
    }

    Lobby lobby() {
        return lobby;
    }

    Deal deal() {
        return deal;
    }

    ResultCheck results() {
        return results;
    }

    /** Empty if the capture shows nobody playing it. */
    Optional<GameResult> result() {
        if (begunAt == null && players().stream().allMatch(player -> player.log.isEmpty())) {
            return Optional.empty();
        }
        players().forEach(player -> player.board.catchUp(Long.MAX_VALUE));
        return Optional.of(new GameResult(
                number,
                lobby.title(),
                players().stream().map(player -> player.board.result()).toList()));
    }
}

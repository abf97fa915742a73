package dgmtap.dgmt.state.game;

import dgmtap.dgmt.board.PenaltyRule;
import dgmtap.dgmt.event.DeferredSteps;
import dgmtap.dgmt.state.lobby.Lobby;
import dgmtap.protocol.Report;
import dgmtap.stream.Moment;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The games of all lobbies in a capture. A game's result is reported when the game is dropped. */
public final class GameRegistry {

    /** The last rounds of a game may still be under way when the next is loaded. */
    private static final int GAMES_KEPT = 3;

    /** Games pile up while their messages wait to be concluded, so a search looks at no more than this many. */
    private static final int MAX_GAMES_SEARCHED = 16;

    private final Set<PenaltyRule> penaltyRules;
    /** Each list is ordered by time of loading, oldest first. */
    private final Map<Lobby, List<Game>> gamesByLobby = new HashMap<>();

    private long gameCount;

    public GameRegistry(Set<PenaltyRule> penaltyRules) {
        this.penaltyRules = penaltyRules;
    }

    /** Adds a game that is loaded at this event, and drops the lobby's oldest games when the event concludes. */
    public Game beginGame(Lobby lobby, DeferredSteps steps) {
        Game game = new Game(gameCount++, lobby, penaltyRules, steps.event().moment());
        List<Game> games = gamesByLobby.computeIfAbsent(lobby, any -> new ArrayList<>());
        games.add(countLoadedBy(games, game.loadedAt()), game);
        steps.atConclusion(report -> dropOldest(games, GAMES_KEPT, report));
        return game;
    }

    /** Returns the lobby's games that are still kept, oldest first. */
    public List<Game> gamesOf(Lobby lobby) {
        return gamesByLobby.getOrDefault(lobby, List.of());
    }

    /** Returns the lobby's newest game that was loaded by then, or null. */
    public @Nullable Game gameAt(Lobby lobby, Moment moment) {
        List<Game> games = gamesOf(lobby);
        int count = countLoadedBy(games, moment);
        return count == 0 ? null : games.get(count - 1);
    }

    /** Returns the lobby's last few games, oldest first. */
    List<Game> recentGames(Lobby lobby) {
        return recentGames(lobby, new Moment(Long.MAX_VALUE, 0));
    }

    /** Returns the lobby's last few games that were loaded by then, oldest first. */
    public List<Game> recentGames(Lobby lobby, Moment moment) {
        List<Game> games = gamesOf(lobby);
        int count = countLoadedBy(games, moment);
        return games.subList(Math.max(0, count - MAX_GAMES_SEARCHED), count);
    }

    /** Reports and drops all games of a lobby. */
    public void finishGames(Lobby lobby, Report report) {
        dropOldest(gamesOf(lobby), 0, report);
        gamesByLobby.remove(lobby);
    }

    /** A binary search, since games pile up while the messages that loaded them wait to be concluded. */
    private static int countLoadedBy(List<Game> games, Moment moment) {
        int low = 0;
        int high = games.size();
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (games.get(middle).wasLoadedBy(moment)) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    private static void dropOldest(List<Game> games, int keptCount, Report report) {
        while (games.size() > keptCount) {
            games.remove(0).result().ifPresent(report::game);
        }
    }
}

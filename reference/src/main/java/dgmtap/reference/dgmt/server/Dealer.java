package dgmtap.reference.dgmt.server;

import static java.util.Objects.requireNonNull;

import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.ClientMessage;
import dgmtap.dgmt.wire.ClientMessage.GameEnd;
import dgmtap.dgmt.wire.ClientMessage.GiveNewPieces;
import dgmtap.dgmt.wire.ClientMessage.LoadedGame;
import dgmtap.dgmt.wire.PeerInfo;
import dgmtap.dgmt.wire.PlayerResult;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage;
import dgmtap.dgmt.wire.ServerMessage.BeginGame;
import dgmtap.dgmt.wire.ServerMessage.LoadGame;
import dgmtap.dgmt.wire.ServerMessage.NewPieces;
import dgmtap.reference.dgmt.store.Store;
import dgmtap.reference.host.Host;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The server's part in one game: loading it, dealing its pieces, and taking its results. */
final class Dealer {
    static final Duration TIME_TO_LOAD = Duration.ofSeconds(60);

    /** A client that can read LOAD_GAME and has its links answers well within this time. */
    private static final Duration USUAL_TIME_TO_LOAD = Duration.ofSeconds(5);

    private static final int FIRST_PIECES = 10;
    private static final int MAX_PIECES_PER_MESSAGE = 0xFF;
    /** Pieces go to everyone, so one client may not draw them far faster than anyone can play. */
    private static final int PIECES_AT_ONCE = 2000;

    private static final int PIECES_PER_SECOND = 50;

    private final Server server;
    private final Room.Charter charter;
    private final int number;
    private final Ending ending;
    private final PieceSequence sequence;
    private final Duration loadedAt;
    private final Map<Integer, String> usernames = new HashMap<>();
    private final Set<Session> players;
    private final Set<Session> loading;
    private final Set<Session> playing;
    private Host.Cancellable deadline;
    private long dealtCount = FIRST_PIECES;
    private boolean begun;

    interface Ending {
        void over(boolean wasPlayed);
    }

    Dealer(Server server, Room.Charter charter, int number, Map<Session, PeerInfo> members, Ending ending) {
        this.server = server;
        this.charter = charter;
        this.number = number;
        this.ending = ending;
        this.sequence = new PieceSequence(server.settings.random().nextLong());
        this.loadedAt = server.host.now();
        this.deadline = server.host.after(USUAL_TIME_TO_LOAD, this::loadIsSlow);
        this.players = new LinkedHashSet<>(members.keySet());
        this.loading = new HashSet<>(players);
        this.playing = new HashSet<>(players);
        members.forEach((session, info) -> usernames.put(info.peerId(), requireNonNull(session.username)));
        List<Integer> turnOrder = server.settings.compatible()
                ? members.values().stream().map(PeerInfo::peerId).toList()
                : List.of();
        tellAll(new LoadGame(sequence.pieces(0, FIRST_PIECES), turnOrder));
    }

    boolean hasBegun() {
        return begun;
    }

    boolean isOverFor(Session session) {
        return !playing.contains(session);
    }

    /** Returns whether the request is one that this player may send now. */
    boolean handle(Session session, ClientMessage request) {
        if (request instanceof LoadedGame loaded && loading.contains(session)) {
            loaded(session, loaded);
        } else if (request instanceof GiveNewPieces wanted && players.contains(session)) {
            deal(session, wanted);
        } else if (request instanceof GameEnd end && begun && playing.contains(session)) {
            record(session, end);
        } else {
            return false;
        }
        return true;
    }

    void remove(Session session) {
        players.remove(session);
        loading.remove(session);
        playing.remove(session);
        proceed();
    }

    private void loaded(Session session, LoadedGame answer) {
        if (answer.answer() == Answers.Load.SUCCESS) {
            loading.remove(session);
            proceed();
        } else {
            session.log("cannot reach peers " + answer.unreachablePeers() + ", so the game is off");
            deadline.cancel();
            ending.over(false);
        }
    }

    private void loadIsSlow() {
        players.stream()
                .filter(player -> loading.contains(player) && player.revision() == Revision.V1_2_0_4)
                .forEach(player -> player.hints.saw(CompatibilityHints.Habit.WAITS_AT_LOAD));
        deadline = server.host.after(TIME_TO_LOAD.minus(USUAL_TIME_TO_LOAD), this::callOff);
    }

    private void callOff() {
        players.stream()
                .filter(loading::contains)
                .forEach(player ->
                        player.log("has not loaded in " + TIME_TO_LOAD.toSeconds() + " s, so the game is off"));
        ending.over(false);
    }

    private void proceed() {
        if (playing.isEmpty()) {
            deadline.cancel();
            ending.over(true);
        } else if (loading.isEmpty() && !begun) {
            begun = true;
            deadline.cancel();
            tellAll(new BeginGame());
        }
    }

    /** Everyone gets each piece once and in order, since the clients of 2011 ignore the offset and just append. */
    private void deal(Session asker, GiveNewPieces wanted) {
        long end = wanted.offset() + wanted.count();
        if (end
                > PIECES_AT_ONCE
                        + PIECES_PER_SECOND * server.host.now().minus(loadedAt).toSeconds()) {
            asker.log("asked for pieces up to " + end + ", which is too far ahead");
            return;
        }
        boolean repeats = wanted.offset() < dealtCount && !server.settings.compatible();
        if (repeats) {
            asker.send(new NewPieces(wanted.offset(), sequence.pieces(wanted.offset(), wanted.count())));
            asker.hints.saw(CompatibilityHints.Habit.REPEATED_PIECES);
        }
        while (dealtCount < end) {
            long stop = dealtCount < wanted.offset() ? wanted.offset() : end;
            int count = (int) Math.min(stop - dealtCount, MAX_PIECES_PER_MESSAGE);
            ServerMessage fresh = new NewPieces(dealtCount, sequence.pieces(dealtCount, count));
            players.stream().filter(player -> player != asker || !repeats).forEach(player -> player.send(fresh));
            dealtCount += count;
        }
    }

    private void record(Session reporter, GameEnd end) {
        Map<String, PlayerResult> results = new LinkedHashMap<>();
        end.results().stream()
                .filter(line -> usernames.containsKey(line.peerId()))
                .forEach(line -> results.put(usernames.get(line.peerId()), line));
        Store.GameReport report = new Store.GameReport(
                charter.sessionId(), number, charter.name(), requireNonNull(reporter.username), results);
        reporter.await(
                () -> {
                    server.settings.store().record(report);
                    return end.summary();
                },
                summary -> reporter.log("reported " + summary));
        playing.remove(reporter);
        proceed();
    }

    private void tellAll(ServerMessage message) {
        players.forEach(player -> player.send(message));
    }
}

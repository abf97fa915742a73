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

/** The server's part in one game: it waits for all players to load, deals pieces, and stores the results. */
final class GameSession {
    static final Duration LOAD_TIMEOUT = Duration.ofSeconds(60);

    /** A client that can read LOAD_GAME and has its links answers well within this time. */
    private static final Duration SLOW_LOAD_TIME = Duration.ofSeconds(5);

    private static final int FIRST_PIECES = 10;
    private static final int MAX_PIECES_PER_MESSAGE = 0xFF;
    /**
     * A client may request this many pieces, plus {@link #PIECES_PER_SECOND}. The limit exists because every player is
     * sent them.
     */
    private static final int PIECE_BURST = 2000;

    private static final int PIECES_PER_SECOND = 50;

    private final Server server;
    private final HostedLobby.Properties properties;
    private final int number;
    private final EndListener endListener;
    private final PieceSequence sequence;
    private final Duration loadedAt;
    private final Map<Integer, String> usernames = new HashMap<>();
    private final Set<ClientSession> players;
    private final Set<ClientSession> loading;
    private final Set<ClientSession> playing;
    private Host.Cancellable timeout;
    private long dealtCount = FIRST_PIECES;
    private boolean begun;

    /** Told when the game is over. {@code wasPlayed} is false if loading failed or timed out. */
    interface EndListener {
        void over(boolean wasPlayed);
    }

    GameSession(
            Server server,
            HostedLobby.Properties properties,
            int number,
            Map<ClientSession, PeerInfo> members,
            EndListener endListener) {
        this.server = server;
        this.properties = properties;
        this.number = number;
        this.endListener = endListener;
        this.sequence = new PieceSequence(server.settings.random().nextLong());
        this.loadedAt = server.host.now();
        this.timeout = server.host.after(SLOW_LOAD_TIME, this::loadIsSlow);
        this.players = new LinkedHashSet<>(members.keySet());
        this.loading = new HashSet<>(players);
        this.playing = new HashSet<>(players);
        members.forEach((session, info) -> usernames.put(info.peerId(), requireNonNull(session.username)));
        List<Integer> turnOrder = server.settings.compatible()
                ? members.values().stream().map(PeerInfo::peerId).toList()
                : List.of();
        broadcast(new LoadGame(sequence.pieces(0, FIRST_PIECES), turnOrder));
    }

    boolean hasBegun() {
        return begun;
    }

    boolean isOverFor(ClientSession session) {
        return !playing.contains(session);
    }

    /** Handles a request. Returns false, and does nothing, if this player may not send it at this point. */
    boolean handle(ClientSession session, ClientMessage request) {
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

    void remove(ClientSession session) {
        players.remove(session);
        loading.remove(session);
        playing.remove(session);
        advance();
    }

    private void loaded(ClientSession session, LoadedGame answer) {
        if (answer.answer() == Answers.Load.SUCCESS) {
            loading.remove(session);
            advance();
        } else {
            session.log("cannot reach peers " + answer.unreachablePeers() + ", so the game is off");
            timeout.cancel();
            endListener.over(false);
        }
    }

    private void loadIsSlow() {
        players.stream()
                .filter(player -> loading.contains(player) && player.revision() == Revision.V1_2_0_4)
                .forEach(player -> player.hints.observed(CompatibilityHints.Symptom.WAITS_AT_LOAD));
        timeout = server.host.after(LOAD_TIMEOUT.minus(SLOW_LOAD_TIME), this::loadTimedOut);
    }

    private void loadTimedOut() {
        players.stream()
                .filter(loading::contains)
                .forEach(player ->
                        player.log("has not loaded in " + LOAD_TIMEOUT.toSeconds() + " s, so the game is off"));
        endListener.over(false);
    }

    private void advance() {
        if (playing.isEmpty()) {
            timeout.cancel();
            endListener.over(true);
        } else if (loading.isEmpty() && !begun) {
            begun = true;
            timeout.cancel();
            broadcast(new BeginGame());
        }
    }

    /** Everyone gets each piece once and in order, since the clients of 2011 ignore the offset and just append. */
    private void deal(ClientSession requester, GiveNewPieces wanted) {
        long end = wanted.offset() + wanted.count();
        if (end
                > PIECE_BURST
                        + PIECES_PER_SECOND * server.host.now().minus(loadedAt).toSeconds()) {
            requester.log("asked for pieces up to " + end + ", which is too far ahead");
            return;
        }
        boolean repeats = wanted.offset() < dealtCount && !server.settings.compatible();
        if (repeats) {
            requester.send(new NewPieces(wanted.offset(), sequence.pieces(wanted.offset(), wanted.count())));
            requester.hints.observed(CompatibilityHints.Symptom.REPEATED_PIECES);
        }
        while (dealtCount < end) {
            long stop = dealtCount < wanted.offset() ? wanted.offset() : end;
            int count = (int) Math.min(stop - dealtCount, MAX_PIECES_PER_MESSAGE);
            ServerMessage fresh = new NewPieces(dealtCount, sequence.pieces(dealtCount, count));
            players.stream().filter(player -> player != requester || !repeats).forEach(player -> player.send(fresh));
            dealtCount += count;
        }
    }

    private void record(ClientSession reporter, GameEnd end) {
        Map<String, PlayerResult> results = new LinkedHashMap<>();
        end.results().stream()
                .filter(line -> usernames.containsKey(line.peerId()))
                .forEach(line -> results.put(usernames.get(line.peerId()), line));
        Store.GameReport report = new Store.GameReport(
                properties.sessionId(), number, properties.name(), requireNonNull(reporter.username), results);
        reporter.offload(
                () -> {
                    server.settings.store().record(report);
                    return end.summary();
                },
                summary -> reporter.log("reported " + summary));
        playing.remove(reporter);
        advance();
    }

    private void broadcast(ServerMessage message) {
        players.forEach(player -> player.send(message));
    }
}

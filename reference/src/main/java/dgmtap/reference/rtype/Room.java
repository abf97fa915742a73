package dgmtap.reference.rtype;

import dgmtap.reference.host.Host;
import dgmtap.rtype.PacketType;
import dgmtap.rtype.RtypeProtocol;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One room. When all its players are ready, it gives them ports and files, and then starts their game. */
final class Room {
    private final ServerState server;
    private final String name;
    private final List<ClientSession> players = new ArrayList<>();
    private boolean isPreparing;
    private @Nullable GameSession game;

    Room(ServerState server, String name) {
        this.server = server;
        this.name = name;
    }

    List<String> logins() {
        return players.stream().map(player -> player.login).toList();
    }

    /** Whether a game is being prepared or played. */
    boolean isBusy() {
        return isPreparing || game != null;
    }

    /** Adds a player and returns null, or returns the text of the refusal. */
    @Nullable
    String admit(ClientSession session) {
        if (isBusy() || players.size() == RtypeProtocol.MAX_PLAYERS) {
            return isBusy() ? "The room is currently in game." : "The room is full.";
        }
        players.add(session);
        session.room = this;
        return null;
    }

    void toggleReady(ClientSession player) {
        player.isReady = !player.isReady;
        players.forEach(each -> each.send(PacketType.READY_REPLY, player.login));
        advance();
    }

    void remove(ClientSession player) {
        players.remove(player);
        if (game != null) {
            game.remove(player);
        }
        advance();
    }

    /** Prepares the game once all players are ready, and starts it once all have sent START. */
    void advance() {
        try {
            if (players.isEmpty()) {
                isPreparing = false;
                game = null;
            } else if (!isBusy() && players.stream().allMatch(player -> player.isReady)) {
                prepare();
            } else if (isPreparing && players.stream().allMatch(player -> player.hasSentStart)) {
                isPreparing = false;
                players.forEach(player -> player.send(PacketType.START_ACK));
                server.log.accept("a game begins in " + name + ": " + String.join(", ", logins()));
                game = new GameSession(server, players);
            }
        } catch (IOException e) {
            List.copyOf(players).forEach(player -> player.link.ended("no UDP port could be opened: " + e.getMessage()));
        }
    }

    /** Gives each player an ID, and a UDP port that is free on this host, where the client may be running too. */
    private void prepare() throws IOException {
        isPreparing = true;
        for (ClientSession player : players) {
            Host.UdpBinding trial = server.host.bind(player.link.local().withPort(0), (from, bytes) -> {});
            trial.close();
            player.playerId = players.indexOf(player);
            player.udpPort = trial.endpoint().port();
        }
        // A closed socket keeps its port until the event loop has run again.
        server.host.after(Duration.ofMillis(20), this::sendPlayerInfo);
    }

    private void sendPlayerInfo() {
        for (ClientSession player : isPreparing ? players : List.<ClientSession>of()) {
            players.forEach(each -> player.send(PacketType.PLAYER_INFO, each.udpPort, each.playerId, each.login));
            player.offerFiles();
        }
    }
}

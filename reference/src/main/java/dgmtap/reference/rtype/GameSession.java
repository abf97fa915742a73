package dgmtap.reference.rtype;

import dgmtap.bytes.Bytes;
import dgmtap.reference.host.Host;
import dgmtap.rtype.PacketType;
import dgmtap.rtype.RtypeProtocol;
import dgmtap.simple.Origin;
import dgmtap.simple.Reading;
import dgmtap.stream.Endpoint;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** One game of one level, played over UDP. Enemies come from the right, and the game ends soon after the level. */
final class GameSession {
    private static final Duration TICK = Duration.ofMillis(50);
    private static final int LEVEL_TICKS = 40;
    private static final int GAME_TICKS = 50;
    private static final int TICKS_PER_ENEMY = 5;
    private static final int WIDTH = 640;
    private static final int STEP = 16;
    private static final int ROW_HEIGHT = 100;
    private static final int POINTS = 100;

    private final ServerState server;
    private final Host.UdpBinding socket;
    private final Map<ClientSession, GameObject> ships = new LinkedHashMap<>();
    private final Deque<GameObject> enemies = new ArrayDeque<>();
    private int nextId = RtypeProtocol.MAX_PLAYERS;
    private int tickCount;

    /** A player's ship or an enemy. */
    private static final class GameObject {
        private final int id;
        private int x;
        private int y;
        private int score;

        GameObject(int id, int x, int y) {
            this.id = id;
            this.x = x;
            this.y = y;
        }
    }

    GameSession(ServerState server, List<ClientSession> players) throws IOException {
        this.server = server;
        this.socket = server.host.bind(players.get(0).link.local().withPort(0), this::received);
        players.forEach(player -> ships.put(player, new GameObject(player.playerId, 0, player.playerId * ROW_HEIGHT)));
        server.host.after(TICK, this::tick);
    }

    private long now() {
        return tickCount * TICK.toMillis();
    }

    private void broadcast(PacketType type, Object... values) {
        ships.keySet()
                .forEach(player -> socket.send(
                        player.link.remote().withPort(player.udpPort), server.programs.packet(type, values)));
    }

    private void broadcastObject(PacketType type, GameObject object, String picture) {
        broadcast(type, now(), object.id, object.x, object.y, 0, picture);
    }

    private void tick() {
        if (tickCount++ == 0) {
            ships.values().forEach(ship -> broadcastObject(PacketType.OBJECT_CREATION, ship, RtypePrograms.SHIP));
        }
        if (tickCount % TICKS_PER_ENEMY == 1) {
            enemies.add(new GameObject(nextId++, WIDTH, server.random.nextInt(RtypeProtocol.MAX_PLAYERS * ROW_HEIGHT)));
            broadcastObject(PacketType.OBJECT_CREATION, enemies.getLast(), RtypePrograms.ENEMY);
        }
        for (GameObject enemy : enemies) {
            enemy.x -= STEP;
            broadcastObject(PacketType.OBJECT_MODIFICATION, enemy, "");
        }
        if (tickCount == LEVEL_TICKS) {
            ships.keySet().forEach(player -> player.send(PacketType.LEVEL_OVER));
        }
        if (tickCount < GAME_TICKS && !ships.isEmpty()) {
            server.host.after(TICK, this::tick);
            return;
        }
        List<ClientSession> last = List.copyOf(ships.keySet());
        ships.values().forEach(ship -> broadcastObject(PacketType.OBJECT_DESTRUCTION, ship, ""));
        ships.clear();
        socket.close();
        last.forEach(player -> player.send(PacketType.GAME_OVER));
        last.forEach(ClientSession::leaveRoom);
    }

    private void received(Endpoint source, Bytes bytes) {
        Reading packet = server.programs.protocol.read(bytes, new Origin(true, true));
        String owner = packet.has("player_id") ? "player_id" : "parent_id";
        ships.forEach((player, ship) -> {
            if (packet.isUnderstood()
                    && packet.has(owner)
                    && packet.number(owner) == ship.id
                    && source.address().equals(player.link.remote().address())) {
                act(player, ship, packet);
            }
        });
    }

    /**
     * Applies a move or a shot. The specification does not list the events of MOVE: here 0 is up, and any other is
     * down. Every shot hits the oldest enemy.
     */
    private void act(ClientSession player, GameObject ship, Reading packet) {
        if (packet.type().equals("MOVE")) {
            ship.y += packet.number("event") == 0 ? -STEP : STEP;
            broadcast(PacketType.MOVED, now(), ship.id, ship.x, ship.y, packet.number("event"));
        } else if (packet.type().equals("BULLET_CREATION")) {
            Bytes confirmation = server.programs.packet(
                    PacketType.BULLET_MODIFICATION, now(), packet.number("local_id"), nextId++, ship.x, ship.y, 0);
            socket.send(player.link.remote().withPort(player.udpPort), confirmation);
            if (!enemies.isEmpty()) {
                ship.score += POINTS;
                broadcastObject(PacketType.OBJECT_DESTRUCTION, enemies.remove(), "");
                broadcast(PacketType.SCORING, ship.id, ship.score);
            }
        }
    }

    void remove(ClientSession player) {
        GameObject ship = ships.remove(player);
        if (ship != null) {
            broadcastObject(PacketType.OBJECT_DESTRUCTION, ship, "");
        }
    }
}

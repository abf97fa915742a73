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

/** A game: enemies come from the right until the level is over, and a little later the game is too. */
final class Level {
    private static final Duration TICK = Duration.ofMillis(50);
    private static final int LEVEL_TICKS = 40;
    private static final int GAME_TICKS = 50;
    private static final int TICKS_PER_ENEMY = 5;
    private static final int WIDTH = 640;
    private static final int STEP = 16;
    private static final int LANE_HEIGHT = 100;
    private static final int POINTS = 100;

    private final Hangar hangar;
    private final Host.UdpBinding socket;
    private final Map<Visitor, Craft> ships = new LinkedHashMap<>();
    private final Deque<Craft> enemies = new ArrayDeque<>();
    private int nextId = RtypeProtocol.MAX_PLAYERS;
    private int tickCount;

    private static final class Craft {
        private final int id;
        private int x;
        private int y;
        private int score;

        Craft(int id, int x, int y) {
            this.id = id;
            this.x = x;
            this.y = y;
        }
    }

    Level(Hangar hangar, List<Visitor> players) throws IOException {
        this.hangar = hangar;
        this.socket = hangar.host.bind(players.get(0).link.local().withPort(0), this::received);
        players.forEach(player -> ships.put(player, new Craft(player.playerId, 0, player.playerId * LANE_HEIGHT)));
        hangar.host.after(TICK, this::tick);
    }

    private long now() {
        return tickCount * TICK.toMillis();
    }

    private void broadcast(PacketType type, Object... values) {
        ships.keySet()
                .forEach(player -> socket.sender()
                        .accept(player.link.remote().withPort(player.udpPort), hangar.game.packet(type, values)));
    }

    private void show(PacketType type, Craft craft, String picture) {
        broadcast(type, now(), craft.id, craft.x, craft.y, 0, picture);
    }

    private void tick() {
        if (tickCount++ == 0) {
            ships.values().forEach(ship -> show(PacketType.OBJECT_CREATION, ship, RtypePrograms.SHIP));
        }
        if (tickCount % TICKS_PER_ENEMY == 1) {
            enemies.add(new Craft(nextId++, WIDTH, hangar.random.nextInt(RtypeProtocol.MAX_PLAYERS * LANE_HEIGHT)));
            show(PacketType.OBJECT_CREATION, enemies.getLast(), RtypePrograms.ENEMY);
        }
        for (Craft enemy : enemies) {
            enemy.x -= STEP;
            show(PacketType.OBJECT_MODIFICATION, enemy, "");
        }
        if (tickCount == LEVEL_TICKS) {
            ships.keySet().forEach(player -> player.send(PacketType.LEVEL_OVER));
        }
        if (tickCount < GAME_TICKS && !ships.isEmpty()) {
            hangar.host.after(TICK, this::tick);
            return;
        }
        List<Visitor> last = List.copyOf(ships.keySet());
        ships.values().forEach(ship -> show(PacketType.OBJECT_DESTRUCTION, ship, ""));
        ships.clear();
        socket.socket().cancel();
        last.forEach(player -> player.send(PacketType.GAME_OVER));
        last.forEach(Visitor::leaveRoom);
    }

    private void received(Endpoint source, Bytes bytes) {
        Reading packet = hangar.game.protocol.read(bytes, new Origin(true, true));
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

    /** The specification does not list the events. Here 0 is up and 1 is down; and every shot hits the oldest enemy. */
    private void act(Visitor player, Craft ship, Reading packet) {
        if (packet.type().equals("MOVE")) {
            ship.y += packet.number("event") == 0 ? -STEP : STEP;
            broadcast(PacketType.MOVED, now(), ship.id, ship.x, ship.y, packet.number("event"));
        } else if (packet.type().equals("BULLET_CREATION")) {
            Bytes confirmation = hangar.game.packet(
                    PacketType.BULLET_MODIFICATION, now(), packet.number("local_id"), nextId++, ship.x, ship.y, 0);
            socket.sender().accept(player.link.remote().withPort(player.udpPort), confirmation);
            if (!enemies.isEmpty()) {
                ship.score += POINTS;
                show(PacketType.OBJECT_DESTRUCTION, enemies.remove(), "");
                broadcast(PacketType.SCORING, ship.id, ship.score);
            }
        }
    }

    void remove(Visitor player) {
        Craft ship = ships.remove(player);
        if (ship != null) {
            show(PacketType.OBJECT_DESTRUCTION, ship, "");
        }
    }
}

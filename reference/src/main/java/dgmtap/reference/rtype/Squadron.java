package dgmtap.reference.rtype;

import dgmtap.reference.host.Host;
import dgmtap.rtype.PacketType;
import dgmtap.rtype.RtypeProtocol;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One room, from its first player to the start of their game. */
final class Squadron {
    private final Hangar hangar;
    private final String name;
    private final List<Visitor> players = new ArrayList<>();
    private boolean isPreparing;
    private @Nullable Level level;

    Squadron(Hangar hangar, String name) {
        this.hangar = hangar;
        this.name = name;
    }

    List<String> logins() {
        return players.stream().map(player -> player.login).toList();
    }

    boolean isBusy() {
        return isPreparing || level != null;
    }

    /** Returns why not, or null. */
    @Nullable
    String admit(Visitor visitor) {
        if (isBusy() || players.size() == RtypeProtocol.MAX_PLAYERS) {
            return isBusy() ? "The room is currently in game." : "The room is full.";
        }
        players.add(visitor);
        visitor.room = this;
        return null;
    }

    void toggleReady(Visitor player) {
        player.isReady = !player.isReady;
        players.forEach(each -> each.send(PacketType.READY_REPLY, player.login));
        review();
    }

    void remove(Visitor player) {
        players.remove(player);
        if (level != null) {
            level.remove(player);
        }
        review();
    }

    /** Takes the next step, if everyone is there for it. */
    void review() {
        try {
            if (players.isEmpty()) {
                isPreparing = false;
                level = null;
            } else if (!isBusy() && players.stream().allMatch(player -> player.isReady)) {
                prepare();
            } else if (isPreparing && players.stream().allMatch(player -> player.asksToStart)) {
                isPreparing = false;
                players.forEach(player -> player.send(PacketType.START_ACK));
                hangar.log.accept("a game begins in " + name + ": " + String.join(", ", logins()));
                level = new Level(hangar, players);
            }
        } catch (IOException e) {
            List.copyOf(players).forEach(player -> player.link.ended("no UDP port could be opened: " + e.getMessage()));
        }
    }

    /** A player's port is one that is free here, so that it is free for a client on this very host. */
    private void prepare() throws IOException {
        isPreparing = true;
        for (Visitor player : players) {
            Host.UdpBinding probe = hangar.host.bind(player.link.local().withPort(0), (from, bytes) -> {});
            probe.socket().cancel();
            player.playerId = players.indexOf(player);
            player.udpPort = probe.endpoint().port();
        }
        // A closed socket keeps its port until the host has had a turn.
        hangar.host.after(Duration.ofMillis(20), this::inform);
    }

    private void inform() {
        for (Visitor player : isPreparing ? players : List.<Visitor>of()) {
            players.forEach(each -> player.send(PacketType.PLAYER_INFO, each.udpPort, each.playerId, each.login));
            player.offerFiles();
        }
    }
}

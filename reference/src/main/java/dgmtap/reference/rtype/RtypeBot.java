package dgmtap.reference.rtype;

import dgmtap.bytes.Bytes;
import dgmtap.reference.BotObserver;
import dgmtap.reference.BotPlan;
import dgmtap.reference.host.Host;
import dgmtap.reference.simple.SimpleBot;
import dgmtap.rtype.PacketType;
import dgmtap.simple.Origin;
import dgmtap.simple.Reading;
import dgmtap.stream.Endpoint;
import dgmtap.text.Sanitiser;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A bot that joins a room, fetches the file that it lacks, and moves and shoots until the game is over. */
final class RtypeBot extends SimpleBot {
    private static final Duration POLL_INTERVAL = Duration.ofMillis(200);
    private static final Duration ACTION_INTERVAL = Duration.ofMillis(300);

    private final RtypePrograms programs;
    /** The requests that come before joining the room to play in. Each is sent when the one before has its reply. */
    private final Deque<Bytes> setUpRequests = new ArrayDeque<>();

    private String room;
    private Host.@Nullable UdpBinding socket;
    private @Nullable Endpoint serverSocket;
    private long playerId;
    private long score;
    private int actionCount;

    RtypeBot(RtypePrograms programs, Host host, BotPlan plan, boolean provokesRefusals, BotObserver observer) {
        super(host, programs.protocol, plan, provokesRefusals, observer);
        this.programs = programs;
        this.room = plan.lobby();
        if (provokesRefusals) {
            setUpRequests.add(programs.packet(PacketType.AUTH, "9lives"));
        }
        setUpRequests.add(programs.packet(PacketType.AUTH, plan.user()));
        if (provokesRefusals) {
            Stream.of(PacketType.JOIN, PacketType.LEAVE, PacketType.PLAYERS, PacketType.READY)
                    .forEach(type -> setUpRequests.add(programs.packet(type, "nowhere")));
            Stream.of(PacketType.JOIN, PacketType.LEAVE)
                    .forEach(type -> setUpRequests.add(programs.packet(type, "white")));
        }
        setUpRequests.add(programs.packet(PacketType.ROOMS));
    }

    private void send(PacketType type, Object... values) {
        link().send(programs.packet(type, values));
    }

    @Override
    public void opened() {
        link().send(setUpRequests.remove());
    }

    @Override
    protected void handle(Reading packet) {
        boolean isRefusal = packet.type().endsWith("ERROR");
        if (isRefusal && (!provokesRefusals || setUpRequests.isEmpty())) {
            finish("the server answered " + packet.type() + " " + Sanitiser.quote(packet.text("text")));
        } else if (!setUpRequests.isEmpty()) {
            link().send(setUpRequests.remove());
        } else {
            proceed(PacketType.valueOf(packet.type()), packet);
        }
    }

    private void proceed(PacketType type, Reading packet) {
        switch (type) {
            case ROOMS_REPLY -> {
                room = room.isEmpty()
                        ? packet.texts("rooms").stream().findFirst().orElse("")
                        : room;
                log("joining " + room + "; the rooms are " + String.join(", ", packet.texts("rooms")));
                send(PacketType.JOIN, room);
            }
            case JOIN_ACK -> send(PacketType.PLAYERS, room);
            case PLAYERS_REPLY -> {
                if (packet.texts("logins").size() >= plan.playerCount()) {
                    send(PacketType.READY);
                } else {
                    after(POLL_INTERVAL, () -> send(PacketType.PLAYERS, room));
                }
            }
            case PLAYER_INFO -> handlePlayerInfo(packet);
            case FILE_OFFER ->
                send(
                        packet.text("file_name").equals(RtypePrograms.SHIP)
                                ? PacketType.FILE_PRESENT
                                : PacketType.FILE_WANTED);
            case FILES_END -> send(PacketType.START);
            case START_ACK -> {
                log("the game begins");
                act();
            }
            case LEVEL_OVER -> {
                if (provokesRefusals && plan.playerCount() > 1) {
                    send(PacketType.LEAVE_GAME, timeStamp(), playerId, 0);
                    disconnect();
                }
            }
            case GAME_OVER -> disconnect();
            default -> {}
        }
    }

    private void handlePlayerInfo(Reading info) {
        if (info.text("login").equals(plan.user()) && socket == null) {
            playerId = info.number("player_id");
            try {
                socket = host.bind(link().local().withPort((int) info.number("port")), this::received);
            } catch (IOException e) {
                finish("cannot open UDP port " + info.number("port") + ": " + e.getMessage());
            }
        }
    }

    /** Takes a datagram. Its source is the only way to learn the server's UDP port. */
    private void received(Endpoint source, Bytes bytes) {
        Reading packet = programs.protocol.read(bytes, new Origin(false, true));
        if (packet.isUnderstood() && source.address().equals(link().remote().address())) {
            serverSocket = source;
            score = packet.has("score") && packet.number("player_id") == playerId ? packet.number("score") : score;
        }
    }

    private void act() {
        if (socket != null && serverSocket != null) {
            actionCount++;
            socket.send(serverSocket, programs.packet(PacketType.MOVE, timeStamp(), playerId, actionCount % 2));
            if ((actionCount + playerId) % 2 == 0) {
                socket.send(
                        serverSocket,
                        programs.packet(
                                PacketType.BULLET_CREATION, timeStamp(), actionCount, playerId, 0, 0, 0, "shot.png"));
            }
        }
        after(ACTION_INTERVAL, this::act);
    }

    private long timeStamp() {
        return host.now().toMillis();
    }

    private void disconnect() {
        log("the game is over, with " + score + " points");
        send(PacketType.DISCONNECT);
        finish(null);
    }

    @Override
    protected void release() {
        if (socket != null) {
            socket.close();
        }
    }
}

package dgmtap.reference.dominate;

import dgmtap.bytes.Bytes;
import dgmtap.dominate.DominateProtocol;
import dgmtap.dominate.Opcode;
import dgmtap.reference.host.Host;
import dgmtap.reference.simple.SimpleLink;
import dgmtap.simple.Origin;
import dgmtap.simple.Reading;
import java.time.Duration;
import java.util.Iterator;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** The Dominate server's side of one connection: the login, pings, chat, and replaying a game to a spectator. */
final class ClientSession implements SimpleLink.Receiver {
    private static final Duration FIRST_PING = Duration.ofSeconds(1);
    private static final Duration PING_INTERVAL = Duration.ofSeconds(30);
    private static final Duration MESSAGE_INTERVAL = Duration.ofMillis(5);
    private static final int SLOTS = 5;

    final SimpleLink link = new SimpleLink(DominatePrograms.PROTOCOL, Origin.CLIENT, this);
    /** Empty until it has logged on. */
    String nickname = "";

    private final Host host;
    private final ServerState server;
    private Host.Cancellable pingTimer = Host.Cancellable.NOTHING;
    /** Null unless it is watching the game. */
    private Host.@Nullable Cancellable replayTimer;

    private boolean hasSentStart;
    private boolean isPingPending;

    ClientSession(Host host, ServerState server) {
        this.host = host;
        this.server = server;
    }

    @Override
    public void opened() {
        server.add(this);
    }

    void sendStart() {
        hasSentStart = true;
        link.send(Opcode.START.with());
        pingTimer = host.after(FIRST_PING, this::ping);
    }

    private void ping() {
        if (isPingPending) {
            link.ended("it did not answer a PING");
        } else if (!link.isClosed()) {
            isPingPending = true;
            link.send(Opcode.PING.with());
            pingTimer = host.after(PING_INTERVAL, this::ping);
        }
    }

    boolean isWatching() {
        return replayTimer != null;
    }

    @Override
    public void received(Reading message) {
        if (!message.isUnderstood()) {
            link.ended("its " + message.type() + " does not decode");
        } else if (message.type().equals("PING")) {
            isPingPending = false;
        } else if (!nickname.isEmpty()) {
            serve(message);
        } else if (message.type().equals("LOGIN") && hasSentStart) {
            logIn(message);
        }
    }

    private void logIn(Reading login) {
        if (login.number("version") != DominateProtocol.VERSION) {
            link.send(Opcode.UPGRADE.with());
            return;
        }
        String sanitised = login.text("username").replaceAll("\\W", "_");
        OptionalInt refusal = server.refusal(sanitised, login.text("password"));
        if (refusal.isPresent()) {
            link.send(Opcode.FAILURE.with(refusal.getAsInt()));
            return;
        }
        nickname = sanitised;
        link.send(Opcode.SUCCESS.with(nickname));
        server.log.accept(nickname + " logged on from " + link.remote());
        server.initialise(this);
    }

    /**
     * Handles a message from a user who has logged on. The specification gives no parameters for a client's chat, so
     * this server expects the text, preceded by the addressee in a WHISPER.
     */
    private void serve(Reading message) {
        String first = message.has("elements.0.string") ? message.text("elements.0.string") : "";
        switch (message.type()) {
            case "GLOBCHAT", "MEMBERCHAT" ->
                server.broadcast(any -> true, Opcode.valueOf(message.type()).with(nickname, first));
            case "GAMECHAT" -> server.broadcast(ClientSession::isWatching, Opcode.GAMECHAT.with(nickname, first));
            case "WHISPER" -> {
                if (message.has("elements.1.string")) {
                    server.broadcast(
                            user -> user.nickname.equals(first),
                            Opcode.WHISPER.with(nickname, message.text("elements.1.string")));
                }
            }
            case "WATCH" -> watch(message.number("game_id"));
            case "PART" -> part();
            case "SLOT" ->
                link.send(Opcode.SLOT.with(
                        true, Math.floorMod(message.number("slot"), SLOTS), GameMap.ID, GameMap.NAME, GameMap.CREATOR));
            case "ROBOT" -> link.send(Opcode.ERROR.with(first, "this server runs only its own robots"));
            default -> {}
        }
    }

    /** Each spectator sees the game from its start. */
    private void watch(long gameId) {
        if (gameId == server.gameId() && !isWatching()) {
            GameMap.messages().forEach(link::send);
            replayNext(server.game().iterator());
            server.watchingChanged(this);
        }
    }

    private void replayNext(Iterator<Bytes> rest) {
        if (rest.hasNext() && !link.isClosed()) {
            link.send(rest.next());
            replayTimer = host.after(MESSAGE_INTERVAL, () -> replayNext(rest));
        }
    }

    private void part() {
        if (replayTimer != null) {
            replayTimer.cancel();
            replayTimer = null;
            server.watchingChanged(this);
        }
    }

    @Override
    public void lost(String reason) {
        pingTimer.cancel();
        part();
        server.remove(this);
        server.log.accept((nickname.isEmpty() ? link.remote().toString() : nickname) + " has gone: " + reason);
    }
}

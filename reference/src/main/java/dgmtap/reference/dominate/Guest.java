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

/** The server's side of one connection. */
final class Guest implements SimpleLink.Receiver {
    private static final Duration FIRST_PING = Duration.ofSeconds(1);
    private static final Duration PING_INTERVAL = Duration.ofSeconds(30);
    private static final Duration PACE = Duration.ofMillis(5);
    private static final int SLOTS = 5;

    final SimpleLink link = new SimpleLink(DominatePrograms.PROTOCOL, Origin.CLIENT, this);
    /** Empty until it has logged on. */
    String nickname = "";

    private final Host host;
    private final Hall hall;
    private Host.Cancellable pinger = Host.Cancellable.NOTHING;
    private Host.@Nullable Cancellable show;
    private boolean isGreeted;
    private boolean owesPing;

    Guest(Host host, Hall hall) {
        this.host = host;
        this.hall = hall;
    }

    @Override
    public void opened() {
        hall.arrive(this);
    }

    void greet() {
        isGreeted = true;
        link.send(Opcode.START.with());
        pinger = host.after(FIRST_PING, this::ping);
    }

    private void ping() {
        if (owesPing) {
            link.ended("it did not answer a PING");
        } else if (!link.isClosed()) {
            owesPing = true;
            link.send(Opcode.PING.with());
            pinger = host.after(PING_INTERVAL, this::ping);
        }
    }

    boolean isWatching() {
        return show != null;
    }

    @Override
    public void take(Reading message) {
        if (!message.isUnderstood()) {
            link.ended("its " + message.type() + " does not decode");
        } else if (message.type().equals("PING")) {
            owesPing = false;
        } else if (!nickname.isEmpty()) {
            serve(message);
        } else if (message.type().equals("LOGIN") && isGreeted) {
            logIn(message);
        }
    }

    private void logIn(Reading login) {
        if (login.number("version") != DominateProtocol.VERSION) {
            link.send(Opcode.UPGRADE.with());
            return;
        }
        String repaired = login.text("username").replaceAll("\\W", "_");
        OptionalInt refusal = hall.refusal(repaired, login.text("password"));
        if (refusal.isPresent()) {
            link.send(Opcode.FAILURE.with(refusal.getAsInt()));
            return;
        }
        nickname = repaired;
        link.send(Opcode.SUCCESS.with(nickname));
        hall.log.accept(nickname + " logged on from " + link.remote());
        hall.initialise(this);
    }

    /**
     * The specification gives no parameters for a client's chat. Here it is the text, after the addressee for a
     * whisper.
     */
    private void serve(Reading message) {
        String first = message.has("elements.0.string") ? message.text("elements.0.string") : "";
        switch (message.type()) {
            case "GLOBCHAT", "MEMBERCHAT" ->
                hall.tell(any -> true, Opcode.valueOf(message.type()).with(nickname, first));
            case "GAMECHAT" -> hall.tell(Guest::isWatching, Opcode.GAMECHAT.with(nickname, first));
            case "WHISPER" -> {
                if (message.has("elements.1.string")) {
                    hall.tell(
                            user -> user.nickname.equals(first),
                            Opcode.WHISPER.with(nickname, message.text("elements.1.string")));
                }
            }
            case "WATCH" -> watch(message.number("game_id"));
            case "PART" -> part();
            case "SLOT" ->
                link.send(Opcode.SLOT.with(
                        true, Math.floorMod(message.number("slot"), SLOTS), World.ID, World.NAME, World.CREATOR));
            case "ROBOT" -> link.send(Opcode.ERROR.with(first, "this server runs only its own robots"));
            default -> {}
        }
    }

    /** Each spectator sees the game from its start. */
    private void watch(long gameId) {
        if (gameId == hall.gameId() && !isWatching()) {
            World.transfer().forEach(link::send);
            showNext(hall.game().iterator());
            hall.noteWatching(this);
        }
    }

    private void showNext(Iterator<Bytes> rest) {
        if (rest.hasNext() && !link.isClosed()) {
            link.send(rest.next());
            show = host.after(PACE, () -> showNext(rest));
        }
    }

    private void part() {
        if (show != null) {
            show.cancel();
            show = null;
            hall.noteWatching(this);
        }
    }

    @Override
    public void lost(String reason) {
        pinger.cancel();
        part();
        hall.depart(this);
        hall.log.accept((nickname.isEmpty() ? link.remote().toString() : nickname) + " has gone: " + reason);
    }
}

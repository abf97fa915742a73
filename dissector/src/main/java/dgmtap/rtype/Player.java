package dgmtap.rtype;

import dgmtap.finding.Evidence;
import dgmtap.finding.Finding;
import dgmtap.overlap.Period;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What the packets of one connection show about its client: the login, the room, and how far its game has come. */
final class Player {
    final RequestTracker requests = new RequestTracker();

    private final PlayerRegistry registry;
    private final Map<Fact, Period> periods = new EnumMap<>(Fact.class);
    private @Nullable Endpoint server;
    private Stage stage = Stage.OUTSIDE;
    private @Nullable String login;
    private String room = "";
    private boolean isReady;
    private long id = -1;

    /** Whether the connection has closed or a packet was missed. Nothing is known from then on. */
    private boolean isLost;

    enum Stage {
        /** The specification does not say whether a player is still in the room after a level or a game. */
        UNKNOWN,
        OUTSIDE,
        /** In a room, before PLAYER_INFO. */
        WAITING,
        /** Between PLAYER_INFO and START_ACK. */
        PREPARING,
        PLAYING
    }

    /** A state that may conflict with what the server does on another connection. */
    enum Fact {
        LOGGED_IN,
        /** The player is in {@link #room}, or in no room if the stage is {@code OUTSIDE}. */
        LOCATED,
        NOT_READY,
        /** The player is in a room, and has not sent START. */
        NOT_STARTED,
        HAS_ID,
        PLAYING
    }

    Player(PlayerRegistry registry) {
        this.registry = registry;
    }

    /** Returns the address of the server, or null before the first packet. */
    @Nullable
    Endpoint server() {
        return server;
    }

    Stage stage() {
        return stage;
    }

    /** Returns the login that the server has accepted, or null if none was seen. */
    @Nullable
    String login() {
        return login;
    }

    boolean isInRoom() {
        return stage != Stage.UNKNOWN && stage != Stage.OUTSIDE;
    }

    /** Returns the name of the room. It has a meaning only while {@link #isInRoom}. */
    String room() {
        return room;
    }

    /** Whether the server has confirmed an odd number of READYs in this room. Each second one takes readiness back. */
    boolean isReady() {
        return isReady;
    }

    /** Returns the ID from the client's latest own PLAYER_INFO, or -1. */
    long id() {
        return id;
    }

    /** Returns since when a fact has held, or nothing if it is not known to hold. */
    Optional<Period> period(Fact fact) {
        return Optional.ofNullable(periods.get(fact));
    }

    /** Whether a PLAYER_INFO is about this client. A server may send those of the other players too. */
    boolean isSubjectOf(CheckedPacket info) {
        return login == null || login.equalsIgnoreCase(info.text(PacketField.LOGIN));
    }

    /**
     * Confirms the current facts at an event of the TCP connection, which shows that no earlier packet is missing.
     * Whether a game still runs is left to {@link #confirmGame}.
     */
    void confirm(Moment now, Consumer<Finding> report) {
        periods.forEach((fact, period) -> {
            if (fact == Fact.LOGGED_IN || (stage != Stage.PLAYING && !requests.mayChangeRoom())) {
                period.confirm(now, report);
            }
        });
    }

    /** Confirms the current facts at a packet that is sent only in a game. */
    void confirmGame(Moment now, Consumer<Finding> report) {
        if (stage == Stage.PLAYING && !requests.mayChangeRoom()) {
            periods.values().forEach(period -> period.confirm(now, report));
        }
    }

    /** Applies a packet, and the request that it answers, if there is one. */
    void update(CheckedPacket packet, RequestTracker.@Nullable Request request) {
        server = packet.exchange().server();
        switch (packet.type()) {
            case AUTH_ACK -> {
                if (request != null) {
                    logIn(packet, request.argument());
                }
            }
            case JOIN_ACK -> move(packet, request == null ? Stage.UNKNOWN : Stage.WAITING, request);
            case LEAVE_ACK -> move(packet, Stage.OUTSIDE, null);
            case READY, START -> end(packet.type() == PacketType.READY ? Fact.NOT_READY : Fact.NOT_STARTED);
            case READY_REPLY -> {
                isReady ^= request != null;
                beginNotReady(packet);
            }
            case PLAYER_INFO -> inform(packet);
            case START_ACK -> startGame(packet);
            // LEAVE_GAME gets no reply, so an earlier request may be answered from before it or from after it.
            case LEAVE_GAME ->
                move(packet, stage == Stage.PLAYING && requests.isEmpty() ? Stage.OUTSIDE : Stage.UNKNOWN, null);
            case LEVEL_OVER, GAME_OVER -> move(packet, Stage.UNKNOWN, null);
            case DISCONNECT -> forget();
            default -> {}
        }
    }

    private void logIn(CheckedPacket acknowledgement, String name) {
        registry.remove(this);
        login = name;
        begin(Fact.LOGGED_IN, acknowledgement);
        if (stage == Stage.OUTSIDE) {
            begin(Fact.LOCATED, acknowledgement);
        }
        register();
    }

    private void move(CheckedPacket cause, Stage next, RequestTracker.@Nullable Request join) {
        registry.remove(this);
        EnumSet.complementOf(EnumSet.of(Fact.LOGGED_IN)).forEach(this::end);
        stage = isLost ? Stage.UNKNOWN : next;
        room = join == null ? "" : join.argument();
        isReady = false;
        if (stage != Stage.UNKNOWN) {
            begin(Fact.LOCATED, cause);
        }
        if (stage == Stage.WAITING) {
            begin(Fact.NOT_STARTED, cause);
            beginNotReady(cause);
        }
        register();
    }

    private void register() {
        if (!isLost) {
            registry.add(this);
        }
    }

    private void beginNotReady(CheckedPacket cause) {
        if (stage == Stage.WAITING
                && !isReady
                && !requests.isPending(PacketType.READY)
                && !periods.containsKey(Fact.NOT_READY)) {
            begin(Fact.NOT_READY, cause);
        }
    }

    private void inform(CheckedPacket info) {
        if (stage == Stage.WAITING) {
            stage = Stage.PREPARING;
            end(Fact.NOT_READY);
        }
        if (isSubjectOf(info)) {
            id = info.number(PacketField.PLAYER_ID);
            if (isInRoom()) {
                begin(Fact.HAS_ID, info);
            }
        }
    }

    private void startGame(CheckedPacket acknowledgement) {
        if (isInRoom() && stage != Stage.PLAYING) {
            stage = Stage.PLAYING;
            end(Fact.NOT_READY);
            end(Fact.NOT_STARTED);
            begin(Fact.PLAYING, acknowledgement);
        }
    }

    private void begin(Fact fact, CheckedPacket cause) {
        end(fact);
        if (!isLost) {
            periods.put(
                    fact,
                    new Period(Evidence.of(
                            cause.type() + (login == null ? "" : " of " + login),
                            cause.exchange().place())));
        }
    }

    private void end(Fact fact) {
        Period period = periods.remove(fact);
        if (period != null) {
            period.end();
        }
    }

    /** Gives up all facts for good, because the client has gone or a packet was missed. */
    void forget() {
        registry.remove(this);
        periods.values().forEach(Period::end);
        periods.clear();
        stage = Stage.UNKNOWN;
        isLost = true;
    }
}

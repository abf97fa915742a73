package dgmtap.rtype;

import dgmtap.reply.PendingRequests;
import java.util.List;
import dgmtap.simple.Exchange;
import dgmtap.text.Sanitiser;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The login and the rooms. A request that the server refuses is no fault, so these are judged at the answer. */
final class LobbyCheck {
    private static final Duration TIME_TO_ANSWER = Duration.ofSeconds(10);
    private static final int MAX_PENDING_PER_TYPE = 256;
    /** In the order in which they are tried for an error that does not name its request. */
    private static final List<String> REQUEST_TYPES = List.of("AUTH", "JOIN", "LEAVE", "PLAYERS", "ROOMS");

    private final Rooms rooms;
    /** The argument of each pending request, by type. Timeouts are left to {@link Exchange#awaitAnswer}. */
    private final PendingRequests<String, String> pending = new PendingRequests<>(REQUEST_TYPES.size() * MAX_PENDING_PER_TYPE);

    private Rooms.@Nullable Seat seat;
    private @Nullable String login;
    private boolean hasObjected;

    LobbyCheck(Rooms rooms) {
        this.rooms = rooms;
    }

    void take(Exhibit packet) {
        Exchange message = packet.exchange();
        switch (packet.type()) {
            case AUTH -> ask(packet, packet.text(Part.LOGIN));
            case JOIN, PLAYERS -> ask(packet, packet.text(Part.ROOM));
            case ROOMS, LEAVE -> ask(packet, "");
            case AUTH_ACK -> answer(packet, "AUTH").ifPresent(name -> logIn(packet, name));
            case JOIN_ACK -> answer(packet, "JOIN").ifPresent(name -> join(packet, name));
            case LEAVE_ACK -> answer(packet, "LEAVE").ifPresent(any -> message.describeClient("logged in"));
            case ROOMS_REPLY -> listed(packet, "ROOMS", "rooms", RtypeProtocol.MAX_ROOMS);
            case PLAYERS_REPLY -> listed(packet, "PLAYERS", "logins", RtypeProtocol.MAX_PLAYERS);
            case AUTH_ERROR, JOIN_ERROR, LEAVE_ERROR, PLAYERS_ERROR, ERROR -> refused(packet);
            case PLAYER_INFO -> {
                if (login == null || login.equals(packet.text(Part.LOGIN))) {
                    message.expectDatagrams("port");
                    message.describeClient("player " + packet.number(Part.PLAYER_ID));
                }
            }
            default -> {}
        }
        if (Set.of(
                        PacketType.LEAVE,
                        PacketType.JOIN,
                        PacketType.DISCONNECT,
                        PacketType.LEAVE_GAME,
                        PacketType.GAME_OVER,
                        PacketType.LEVEL_OVER)
                .contains(packet.type())) {
            confirmSeat(message);
            leaveRoom();
        } else if (packet.type() != PacketType.JOIN_ACK) {
            confirmSeat(message);
        }
    }

    /** Even a request to leave shows that the seat was taken until then. */
    private void confirmSeat(Exchange message) {
        if (seat != null && !message.origin().isDatagram() && message.origin().isClient()) {
            seat.confirm(message);
        }
    }

    void leaveRoom() {
        if (seat != null) {
            seat.vacate();
            seat = null;
        }
    }

    private void ask(Exhibit request, String argument) {
        String type = request.type().name();
        if (pending.count(type) < MAX_PENDING_PER_TYPE) {
            pending.addExcused(type, argument);
        }
        request.exchange().awaitAnswer(TIME_TO_ANSWER);
    }

    /** What was asked, if that is known. */
    private Optional<String> answer(Exhibit reply, String request) {
        reply.exchange().answers(request);
        Optional<String> argument = Optional.ofNullable(pending.removeOldest(request));
        boolean isEarly = login == null
                && !request.equals("AUTH")
                && !hasObjected
                && !reply.type().name().endsWith("ERROR");
        hasObjected |= isEarly;
        reply.objectIf(isEarly && argument.isPresent(), "before the client has logged in");
        return argument;
    }

    /** An error need not have the sub-type of what it refuses. */
    private void refused(Exhibit error) {
        String own = error.type().name().replace("_ERROR", "");
        Stream.concat(Stream.of(own), REQUEST_TYPES.stream()).filter(pending::contains)
                .findFirst()
                .ifPresent(request -> answer(error, request));
    }

    private void logIn(Exhibit acknowledgement, String name) {
        if (acknowledgement.exchange().isTracked()
                && !RtypeProtocol.VALID_LOGIN.matcher(name).matches()) {
            acknowledgement.accuse(
                    RtypeRules.LOGIN_GRAMMAR,
                    "",
                    "accepts the login " + Sanitiser.quote(name) + ", which breaks the grammar");
        }
        login = name;
        acknowledgement.exchange().nameClient(name);
        acknowledgement.exchange().describeClient("logged in");
    }

    private void join(Exhibit acknowledgement, String room) {
        leaveRoom();
        boolean isLeaving = pending.contains("LEAVE");
        seat = acknowledgement.exchange().isTracked() && !isLeaving ? rooms.admit(acknowledgement, room) : null;
        acknowledgement.exchange().describeClient("in room " + Sanitiser.quote(room));
    }

    private void listed(Exhibit reply, String request, String field, int limit) {
        answer(reply, request);
        long count = reply.exchange().fields().texts(field).stream()
                .filter(name -> !name.isEmpty())
                .count();
        if (count > limit) {
            reply.exchange()
                    .report(reply.suspect(
                            RtypeRules.ROOM_LIMIT, field, "lists " + count + " " + field + "; the limit is " + limit));
        }
    }
}

package dgmtap.rtype;

import dgmtap.reply.PendingRequests;
import dgmtap.simple.Exchange;
import dgmtap.text.Sanitiser;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Checks the login and the rooms. A request that the server refuses is no fault, so requests are checked when their
 * reply arrives.
 */
final class LobbyCheck {
    private static final Duration REPLY_TIMEOUT = Duration.ofSeconds(10);
    private static final int MAX_PENDING_PER_TYPE = 256;
    /** In the order in which they are tried for an error that does not name its request. */
    private static final List<String> REQUEST_TYPES = List.of("AUTH", "JOIN", "LEAVE", "PLAYERS", "ROOMS");

    private final RoomTracker rooms;
    /** The argument of each pending request, by type. Timeouts are left to {@link Exchange#awaitAnswer}. */
    private final PendingRequests<String, String> pending =
            new PendingRequests<>(REQUEST_TYPES.size() * MAX_PENDING_PER_TYPE);

    private RoomTracker.@Nullable Membership membership;
    private @Nullable String login;
    /** Whether a reply before the login has been seen. Only the first is reported. */
    private boolean hasSeenEarlyReply;

    LobbyCheck(RoomTracker rooms) {
        this.rooms = rooms;
    }

    void check(CheckedPacket packet) {
        Exchange message = packet.exchange();
        switch (packet.type()) {
            case AUTH -> addRequest(packet, packet.text(PacketField.LOGIN));
            case JOIN, PLAYERS -> addRequest(packet, packet.text(PacketField.ROOM));
            case ROOMS, LEAVE -> addRequest(packet, "");
            case AUTH_ACK -> matchReply(packet, "AUTH").ifPresent(name -> logIn(packet, name));
            case JOIN_ACK -> matchReply(packet, "JOIN").ifPresent(name -> join(packet, name));
            case LEAVE_ACK -> matchReply(packet, "LEAVE").ifPresent(any -> message.describeClient("logged in"));
            case ROOMS_REPLY -> checkListSize(packet, "ROOMS", "rooms", RtypeProtocol.MAX_ROOMS);
            case PLAYERS_REPLY -> checkListSize(packet, "PLAYERS", "logins", RtypeProtocol.MAX_PLAYERS);
            case AUTH_ERROR, JOIN_ERROR, LEAVE_ERROR, PLAYERS_ERROR, ERROR -> matchError(packet);
            case PLAYER_INFO -> {
                if (login == null || login.equals(packet.text(PacketField.LOGIN))) {
                    message.expectDatagrams("port");
                    message.describeClient("player " + packet.number(PacketField.PLAYER_ID));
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
            confirmMembership(message);
            leaveRoom();
        } else if (packet.type() != PacketType.JOIN_ACK) {
            confirmMembership(message);
        }
    }

    /** Any TCP packet from the client, even a request to leave, shows that it was in its room until then. */
    private void confirmMembership(Exchange message) {
        if (membership != null
                && !message.origin().isDatagram()
                && message.origin().isClient()) {
            membership.confirm(message);
        }
    }

    void leaveRoom() {
        if (membership != null) {
            membership.leave();
            membership = null;
        }
    }

    private void addRequest(CheckedPacket request, String argument) {
        String type = request.type().name();
        if (pending.count(type) < MAX_PENDING_PER_TYPE) {
            pending.addExcused(type, argument);
        }
        request.exchange().awaitAnswer(REPLY_TIMEOUT);
    }

    /** Pairs a reply with the oldest pending request of a type, and returns that request's argument if there is one. */
    private Optional<String> matchReply(CheckedPacket reply, String request) {
        reply.exchange().answers(request);
        Optional<String> argument = Optional.ofNullable(pending.removeOldest(request));
        boolean isEarly = login == null
                && !request.equals("AUTH")
                && !hasSeenEarlyReply
                && !reply.type().name().endsWith("ERROR");
        hasSeenEarlyReply |= isEarly;
        reply.reportOutOfStateIf(isEarly && argument.isPresent(), "before the client has logged in");
        return argument;
    }

    /** Pairs an error with a pending request. Its sub-type need not match the request's, so all types are tried. */
    private void matchError(CheckedPacket error) {
        String own = error.type().name().replace("_ERROR", "");
        Stream.concat(Stream.of(own), REQUEST_TYPES.stream())
                .filter(pending::contains)
                .findFirst()
                .ifPresent(request -> matchReply(error, request));
    }

    private void logIn(CheckedPacket acknowledgement, String name) {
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

    private void join(CheckedPacket acknowledgement, String room) {
        leaveRoom();
        boolean isLeaving = pending.contains("LEAVE");
        membership = acknowledgement.exchange().isTracked() && !isLeaving ? rooms.join(acknowledgement, room) : null;
        acknowledgement.exchange().describeClient("in room " + Sanitiser.quote(room));
    }

    private void checkListSize(CheckedPacket reply, String request, String field, int limit) {
        matchReply(reply, request);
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

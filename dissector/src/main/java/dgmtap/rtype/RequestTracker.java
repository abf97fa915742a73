package dgmtap.rtype;

import dgmtap.finding.Evidence;
import dgmtap.finding.Place;
import dgmtap.reply.PendingRequests;
import dgmtap.stream.Moment;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Pairs the requests of one client with the server's replies. */
final class RequestTracker {
    private static final Duration REPLY_TIMEOUT = Duration.ofSeconds(10);
    private static final int MAX_PENDING = 1024;

    /** In the order in which they are tried for an error that does not name its request. */
    private static final List<PacketType> REQUEST_TYPES = List.of(
            PacketType.AUTH, PacketType.JOIN, PacketType.LEAVE, PacketType.PLAYERS, PacketType.ROOMS, PacketType.READY);

    /** Timeouts are left to {@link Exchange#awaitAnswer}. */
    private final PendingRequests<PacketType, Request> pending = new PendingRequests<>(MAX_PENDING);

    /** A request. Its argument is the login or the room that it names, or else empty. */
    record Request(PacketType type, String argument, Place place) {
        Moment sent() {
            return place.moment();
        }

        Evidence asEvidence() {
            return Evidence.of("the request", place);
        }
    }

    /**
     * Takes the next packet, and returns the request that it answers, or null if it answers none.
     *
     * @param login the client's login; null if it is not known
     */
    @Nullable
    Request take(CheckedPacket packet, @Nullable String login) {
        if (REQUEST_TYPES.contains(packet.type())) {
            List<PacketField> fields = packet.type().fields;
            String argument = fields.isEmpty() ? "" : packet.text(fields.get(0));
            pending.addExcused(
                    packet.type(),
                    new Request(packet.type(), argument, packet.exchange().place()));
            packet.exchange().awaitAnswer(REPLY_TIMEOUT);
            return null;
        }
        return switch (packet.type()) {
            case AUTH_ACK -> match(packet, PacketType.AUTH);
            case JOIN_ACK -> match(packet, PacketType.JOIN);
            case LEAVE_ACK -> match(packet, PacketType.LEAVE);
            case ROOMS_REPLY -> match(packet, PacketType.ROOMS);
            case PLAYERS_REPLY -> match(packet, PacketType.PLAYERS);
            case READY_REPLY -> isAboutAnother(packet, login) ? null : match(packet, PacketType.READY);
            case AUTH_ERROR, JOIN_ERROR, LEAVE_ERROR, PLAYERS_ERROR, READY_ERROR, ERROR -> matchError(packet);
            default -> null;
        };
    }

    /** A server may send READY_REPLY to the whole room. */
    private static boolean isAboutAnother(CheckedPacket reply, @Nullable String login) {
        String named = reply.text(PacketField.LOGIN);
        return login != null && !named.isEmpty() && !named.equalsIgnoreCase(login);
    }

    private @Nullable Request match(CheckedPacket reply, PacketType request) {
        reply.exchange().answers(request.name());
        return pending.removeOldest(request);
    }

    /** An error's sub-type need not match the request's, so all types are tried, its own first. */
    private @Nullable Request matchError(CheckedPacket error) {
        return REQUEST_TYPES.stream()
                .filter(pending::contains)
                .min(Comparator.comparing(request -> !error.type().name().equals(request + "_ERROR")))
                .map(request -> match(error, request))
                .orElse(null);
    }

    boolean isPending(PacketType request) {
        return pending.contains(request);
    }

    boolean isEmpty() {
        return pending.isEmpty();
    }

    /** Whether a JOIN or a LEAVE awaits its reply, so that the server may have moved the client already. */
    boolean mayChangeRoom() {
        return isPending(PacketType.JOIN) || isPending(PacketType.LEAVE);
    }
}

package dgmtap.rtype;

import static java.util.Objects.requireNonNull;

import dgmtap.finding.CommonRules;
import dgmtap.finding.Finding;
import dgmtap.simple.Origin;
import dgmtap.text.Sanitiser;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Checks the server's replies about the login and the rooms against what the same connection has shown before. A
 * request that the server refuses is no fault, so requests are checked when their reply arrives.
 */
final class LobbyCheck {
    private final Player player;

    /** Whether a reply before the login has been seen. Only the first is reported. */
    private boolean hasSeenEarlyReply;

    /** About replies without a request. One with a wrong size is recognised only later, from the bytes after it. */
    private final HeldFindings<PacketType> heldFindings = new HeldFindings<>();

    private boolean hasDisconnected;
    private boolean hasReportedLatePacket;

    LobbyCheck(Player player) {
        this.player = player;
    }

    /** Checks a packet before it is applied to the player. {@code request} is the one that it answers, if any. */
    void check(CheckedPacket packet, RequestTracker.@Nullable Request request) {
        checkDisconnection(packet);
        switch (packet.type()) {
            case ROOMS_REPLY -> checkListSize(packet, PacketField.ROOMS, RtypeProtocol.MAX_ROOMS);
            case PLAYERS_REPLY -> checkListSize(packet, PacketField.LOGINS, RtypeProtocol.MAX_PLAYERS);
            case AUTH_ACK, JOIN_ACK -> holdIfUnasked(packet, request == null);
            // A server may send LEAVE_ACK to put a player out of the room after a game.
            case LEAVE_ACK -> holdIfUnasked(packet, request == null && player.stage() == Player.Stage.WAITING);
            case PLAYER_INFO -> checkReadiness(packet);
            default -> {}
        }
        if (request != null && packet.exchange().isTracked()) {
            checkReply(packet, request);
        }
        if (packet.exchange().origin().equals(Origin.SERVER)) {
            heldFindings.reportOverdue(packet);
        }
    }

    private void holdIfUnasked(CheckedPacket reply, boolean isUnasked) {
        if (isUnasked && reply.exchange().isTracked()) {
            heldFindings.hold(
                    reply.type(),
                    reply.suspect(CommonRules.OUT_OF_STATE, "sub_type", "comes without a request to answer"));
        }
    }

    void conclude(Consumer<Finding> report) {
        heldFindings.reportAll(report);
    }

    void withdrawHeldFindings() {
        heldFindings.withdrawAll();
    }

    private void checkDisconnection(CheckedPacket packet) {
        String login = player.login();
        String named = packet.type() == PacketType.DISCONNECT
                        && packet.exchange().fields().has("login")
                ? packet.text(PacketField.LOGIN)
                : "";
        if (login != null
                && !named.isEmpty()
                && !named.equalsIgnoreCase(login)
                && packet.exchange().isTracked()) {
            packet.accuse(
                    CommonRules.MALFORMED,
                    "login",
                    "names " + Sanitiser.quote(named)
                            + ", which is not its login; if it is meant as a JOIN, fill the type"
                            + " byte from its highest bit, which gives 40",
                    packet.earlier(PacketType.AUTH));
            return;
        }
        if (packet.type() == PacketType.DISCONNECT || packet.type() == PacketType.AUTH) {
            hasDisconnected = packet.type() == PacketType.DISCONNECT;
        } else if (hasDisconnected
                && !hasReportedLatePacket
                && packet.exchange().origin().equals(Origin.CLIENT)) {
            hasReportedLatePacket = true;
            packet.reportOutOfStateIf(true, "after its own DISCONNECT", packet.earlier(PacketType.DISCONNECT));
        }
    }

    private void checkReply(CheckedPacket reply, RequestTracker.Request request) {
        boolean isRefusal = reply.type().name().endsWith("ERROR");
        if (reply.type() == PacketType.AUTH_ACK) {
            checkLogin(reply, request);
        } else if (player.login() == null) {
            reply.reportOutOfStateIf(
                    !isRefusal && !hasSeenEarlyReply, "before the client has logged in", request.asEvidence());
            hasSeenEarlyReply |= !isRefusal;
        } else if (player.stage() != Player.Stage.UNKNOWN && !player.requests.mayChangeRoom()) {
            if (isRefusal) {
                checkRefusal(reply, request);
            } else {
                checkGrant(reply, request);
            }
        }
    }

    private static void checkLogin(CheckedPacket acknowledgement, RequestTracker.Request request) {
        String name = request.argument();
        if (!RtypeProtocol.VALID_LOGIN.matcher(name).matches()) {
            acknowledgement.accuse(
                    RtypeRules.LOGIN_GRAMMAR,
                    "",
                    "accepts the login " + Sanitiser.quote(name) + ", which breaks the grammar",
                    request.asEvidence());
        }
    }

    private void checkGrant(CheckedPacket reply, RequestTracker.Request request) {
        boolean isOutside = !player.isInRoom();
        boolean isCommitted = player.stage() == Player.Stage.PREPARING;
        if (reply.type() == PacketType.PLAYERS_REPLY) {
            checkOwnEntry(reply, request.argument());
        } else if (isOutside && (request.type() == PacketType.LEAVE || request.type() == PacketType.READY)) {
            reply.accuse(
                    RtypeRules.ROOM_STATE,
                    "",
                    "grants the " + request.type() + " of a client that is in no room",
                    request.asEvidence());
        } else if (isCommitted && request.type() == PacketType.LEAVE) {
            reply.accuse(
                    RtypeRules.ROOM_STATE,
                    "",
                    "lets the client leave after everyone in the room was ready",
                    reply.earlier(PacketType.PLAYER_INFO));
        } else if (request.type() == PacketType.READY && player.isReady() && player.stage() != Player.Stage.WAITING) {
            reply.accuse(
                    RtypeRules.ROOM_STATE,
                    "",
                    "lets the client change its readiness after PLAYER_INFO",
                    reply.earlier(PacketType.PLAYER_INFO));
        }
    }

    private void checkOwnEntry(CheckedPacket list, String room) {
        String login = requireNonNull(player.login());
        List<String> logins = list.names(PacketField.LOGINS);
        boolean isListed = logins.stream().anyMatch(login::equalsIgnoreCase);
        if (isListed && !(player.isInRoom() && player.room().equalsIgnoreCase(room))) {
            list.accuse(
                    RtypeRules.ROOM_REPORT,
                    "logins",
                    "lists the client in " + Sanitiser.quote(room) + ", where it is not",
                    list.earlier(player.isInRoom() ? PacketType.JOIN : PacketType.LEAVE));
        } else if (!isListed && isIn(room) && RoomCheck.isWellFormed(logins)) {
            list.accuse(
                    RtypeRules.ROOM_REPORT,
                    "logins",
                    "leaves out the client, which is in " + Sanitiser.quote(room),
                    list.earlier(PacketType.JOIN));
        }
    }

    /** A refusal is judged only if it has one of the specification's texts, and the client's own room disproves it. */
    private void checkRefusal(CheckedPacket error, RequestTracker.Request request) {
        String text = error.text(PacketField.TEXT);
        boolean deniesRoom = text.startsWith("Not an existing room") || text.startsWith("This room doesn't exist");
        boolean deniesMembership =
                text.startsWith("You are not in a room") || text.startsWith("You're not currently in a");
        boolean isAboutOwnRoom = request.type() == PacketType.READY ? player.isInRoom() : isIn(request.argument());
        // Once everyone is ready, a LEAVE must be refused, and the specification has no fitting text for that.
        boolean mustRefuse =
                request.type() == PacketType.LEAVE && (player.isReady() || player.stage() != Player.Stage.WAITING);
        if ((deniesRoom || deniesMembership) && isAboutOwnRoom && !mustRefuse && request.type() != PacketType.JOIN) {
            error.accuse(
                    RtypeRules.ROOM_REPORT,
                    "text",
                    "says " + Sanitiser.quote(text) + ", but the client is in " + Sanitiser.quote(player.room()),
                    error.earlier(PacketType.JOIN));
        }
    }

    private boolean isIn(String room) {
        return player.isInRoom() && player.room().equals(room);
    }

    private void checkReadiness(CheckedPacket info) {
        boolean isWaiting = player.stage() == Player.Stage.WAITING || player.stage() == Player.Stage.OUTSIDE;
        info.reportOutOfStateIf(
                isWaiting && !player.isReady() && !player.requests.isPending(PacketType.READY),
                "while the client is not ready");
    }

    private static void checkListSize(CheckedPacket reply, PacketField list, int limit) {
        int count = reply.names(list).size();
        if (count > limit) {
            reply.accuse(
                    RtypeRules.ROOM_LIMIT,
                    list.fieldName(),
                    "lists " + count + " " + list.fieldName() + "; the limit is " + limit);
        }
    }
}

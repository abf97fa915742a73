package dgmtap.dgmt.check;

import dgmtap.dgmt.wire.MessageType;
import dgmtap.dgmt.wire.Revision;
import dgmtap.stream.Moment;
import org.jspecify.annotations.Nullable;

/** Who may send what, and when, between a client and its server. Each answer completes "X from Y comes ...". */
final class StateCheck {
    private StateCheck() {}

    /** Requests may be sent back to back, so one that is still unanswered is taken to succeed. */
    static @Nullable String objectToClient(Client client, MessageType type, Revision revision, Moment moment) {
        if (type == MessageType.HELLO_FROM_CLIENT) {
            return client.isGreeted ? "after a hello has already succeeded" : null;
        } else if (!client.isGreeted && !client.due.awaits(MessageType.HELLO_FROM_SERVER)) {
            return "before a successful hello";
        } else if (type == MessageType.CREATE_USER || type == MessageType.LOGIN || type == MessageType.KEEP_ALIVE) {
            return null;
        } else if (!client.isLoggedIn && !client.due.awaits(MessageType.LOGIN_REPLY)) {
            return "before a successful LOGIN";
        }
        Seat seat = client.seat();
        return switch (type) {
            case GET_LOBBY_LIST -> null;
            case CREATE_LOBBY, JOIN_LOBBY ->
                seat == null || client.hasAskedToLeave || revision.isLegacy()
                        ? null
                        : "while it is in " + seat.lobby().title() + "; send LEAVE_LOBBY first";
            default -> {
                if (seat != null) {
                    yield objectInLobby(client, seat, type);
                }
                boolean commands = type == MessageType.START_GAME || type == MessageType.KICK_USER_FROM_LOBBY;
                yield client.isBetweenSeats(moment) || (commands && client.created != null) ? null : "outside a lobby";
            }
        };
    }

    private static @Nullable String objectInLobby(Client client, Seat seat, MessageType type) {
        Member creator = seat.lobby().creator;
        return switch (type) {
            // The specification does not say who commands a lobby once its creator has left.
            case START_GAME, KICK_USER_FROM_LOBBY ->
                creator == null || creator == seat.own() || !creator.isPresent() || client.created != null
                        ? null
                        : "from a member; only the creator, " + creator.name() + ", may send it";
            case LOADED_GAME -> seat.phase == Seat.Phase.LOADING ? null : "without a LOAD_GAME to answer";
            case GIVE_NEW_PIECES, GAME_END -> seat.phase == Seat.Phase.WAITING ? "before any game was loaded" : null;
            default -> null;
        };
    }

    static @Nullable String objectToServer(Client client, MessageType type, Moment moment) {
        Seat seat = client.seat();
        if (Request.isReply(type)) {
            // A server may tell the whole lobby that the game is starting: the specification does not say to whom.
            boolean announces = type == MessageType.GAME_STARTING && seat != null;
            return announces || client.due.awaits(type) ? null : "without a request";
        } else if (type == MessageType.NEW_PIECES) {
            return null;
        } else if (seat == null) {
            return client.isBetweenSeats(moment) || client.created != null
                    ? null
                    : "while " + client.name + " is in no lobby";
        }
        return type == MessageType.BEGIN_GAME && seat.phase != Seat.Phase.LOADED
                ? "without a successful LOADED_GAME from " + client.name
                : null;
    }
}

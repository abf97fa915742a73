package dgmtap.dgmt.check;

import dgmtap.dgmt.wire.ClientMessage;
import dgmtap.dgmt.wire.MessageType;
import dgmtap.dgmt.wire.Secrets;
import dgmtap.dgmt.wire.ServerMessage;
import dgmtap.stream.Moment;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A message from a client, and what became of it. */
final class Request {
    final ClientMessage message;
    final Moment moment;
    final long index;
    /** What was in its encrypted field, if that was opened. */
    final @Nullable Secrets secrets;

    @Nullable
    ServerMessage reply;

    Request(ClientMessage message, Exhibit exhibit, @Nullable Secrets secrets) {
        this.moment = exhibit.moment();
        this.index = exhibit.index();
        this.message = message;
        this.secrets = secrets;
    }

    /** The type of its direct answer, if it has one. */
    static @Nullable MessageType replyType(MessageType request) {
        return switch (request) {
            case HELLO_FROM_CLIENT -> MessageType.HELLO_FROM_SERVER;
            case CREATE_USER -> MessageType.USER_CREATION;
            case LOGIN -> MessageType.LOGIN_REPLY;
            case CREATE_LOBBY -> MessageType.LOBBY_CREATION;
            case GET_LOBBY_LIST -> MessageType.LOBBY_LIST;
            case JOIN_LOBBY -> MessageType.JOINED_LOBBY;
            case START_GAME -> MessageType.GAME_STARTING;
            default -> null;
        };
    }

    static boolean isReply(MessageType type) {
        return Stream.of(MessageType.values()).anyMatch(request -> replyType(request) == type);
    }
}

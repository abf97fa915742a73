package dgmtap.dgmt.state.connection;

import dgmtap.dgmt.event.ObservedMessage;
import dgmtap.dgmt.wire.ClientMessage;
import dgmtap.dgmt.wire.ClientMessage.CreateUser;
import dgmtap.dgmt.wire.ClientMessage.Login;
import dgmtap.dgmt.wire.MessageType;
import dgmtap.dgmt.wire.Secrets;
import dgmtap.dgmt.wire.ServerMessage;
import dgmtap.finding.Place;
import dgmtap.stream.Moment;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A message from a client, and the server's reply once it has come. */
public final class Request {
    final ClientMessage message;
    final Place place;
    final long index;
    private final boolean isLegacy;
    /** The content of its encrypted field, if that was decrypted. */
    final @Nullable Secrets secrets;

    @Nullable
    ServerMessage reply;

    public Request(ClientMessage message, ObservedMessage observed, @Nullable Secrets secrets) {
        this.place = observed.place();
        this.index = observed.index();
        this.isLegacy = observed.revision().isLegacy();
        this.message = message;
        this.secrets = secrets;
    }

    /** Returns the type of the direct reply to a request, or null if it has none. */
    public static @Nullable MessageType replyType(MessageType request) {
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

    /** Whether this type is the direct reply to some request. */
    public static boolean isReply(MessageType type) {
        return Stream.of(MessageType.values()).anyMatch(request -> replyType(request) == type);
    }

    public ClientMessage message() {
        return message;
    }

    public Moment moment() {
        return place.moment();
    }

    public Place place() {
        return place;
    }

    public long index() {
        return index;
    }

    public @Nullable Secrets secrets() {
        return secrets;
    }

    public @Nullable ServerMessage reply() {
        return reply;
    }

    /** Returns the username of a CREATE_USER or LOGIN. It is null for other requests, and in 1.1 unless decrypted. */
    public @Nullable String username() {
        String inClear = message instanceof CreateUser user
                ? user.username()
                : message instanceof Login login ? login.username() : null;
        return inClear == null || !isLegacy ? inClear : secrets == null ? null : secrets.username();
    }

    /** Returns the display name of a CREATE_USER. It is null for other requests, and in 1.1 unless decrypted. */
    public @Nullable String displayName() {
        String inClear = message instanceof CreateUser user ? user.displayName() : null;
        return inClear == null || !isLegacy ? inClear : secrets == null ? null : secrets.displayName();
    }

    /** Returns the decrypted password, or null. */
    public @Nullable String password() {
        return secrets == null ? null : secrets.password();
    }
}

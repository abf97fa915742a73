package dgmtap.dgmt.wire;

import dgmtap.field.Cursor;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Every type of message: who sends it, its number in 1.2 and in 1.1, its section, and how it is read. */
public enum MessageType {
    HELLO_FROM_CLIENT(Sender.CLIENT, 0x00, "3.1", ClientMessage.HelloFromClient::read),
    CREATE_USER(Sender.CLIENT, 0x01, "3.3", ClientMessage.CreateUser::read),
    LOGIN(Sender.CLIENT, 0x02, "3.4", ClientMessage.Login::read),
    CREATE_LOBBY(Sender.CLIENT, 0x03, "3.5", ClientMessage.CreateLobby::read),
    GET_LOBBY_LIST(Sender.CLIENT, 0x04, "3.6", (in, revision) -> new ClientMessage.GetLobbyList()),
    JOIN_LOBBY(Sender.CLIENT, 0x05, "3.7", ClientMessage.JoinLobby::read),
    LEAVE_LOBBY(Sender.CLIENT, 0x06, "3.8", (in, revision) -> new ClientMessage.LeaveLobby()),
    KICK_USER_FROM_LOBBY(Sender.CLIENT, 0x07, "3.9", ClientMessage.KickUserFromLobby::read),
    START_GAME(Sender.CLIENT, 0x10, "3.11", (in, revision) -> new ClientMessage.StartGame()),
    LOADED_GAME(Sender.CLIENT, 0x11, "3.12", ClientMessage.LoadedGame::read),
    GIVE_NEW_PIECES(Sender.CLIENT, 0x13, "3.14", ClientMessage.GiveNewPieces::read),
    GAME_END(Sender.CLIENT, 0x14, "3.15", ClientMessage.GameEnd::read),

    HELLO_FROM_SERVER(Sender.SERVER, 0x80, "3.1", ServerMessage.HelloFromServer::read),
    USER_CREATION(Sender.SERVER, 0x81, "3.3", ServerMessage.UserCreation::read),
    LOGIN_REPLY(Sender.SERVER, 0x82, "3.4", ServerMessage.LoginReply::read),
    LOBBY_CREATION(Sender.SERVER, 0x83, "3.5", ServerMessage.LobbyCreation::read),
    LOBBY_LIST(Sender.SERVER, 0x84, "3.6", ServerMessage.LobbyList::read),
    JOINED_LOBBY(Sender.SERVER, 0x85, "3.7", ServerMessage.JoinedLobby::read),
    UPDATE_CLIENT_STATUS(Sender.SERVER, 0x88, "3.10", ServerMessage.UpdateClientStatus::read),
    GAME_STARTING(Sender.SERVER, 0x90, "3.11", ServerMessage.GameStarting::read),
    LOAD_GAME(Sender.SERVER, 0x91, "3.12", ServerMessage.LoadGame::read),
    BEGIN_GAME(Sender.SERVER, 0x92, "3.13", (in, revision) -> new ServerMessage.BeginGame()),
    NEW_PIECES(Sender.SERVER, 0x93, "3.14", ServerMessage.NewPieces::read),

    CONNECTION_REQUEST(Sender.PEER, 0x00, -1, "4.1", PeerMessage.ConnectionRequest::read),
    CONNECTION_ACCEPTED(Sender.PEER, 0x01, -1, "4.1", PeerMessage.ConnectionAccepted::read),
    CONNECTION_ACKNOWLEDGED(Sender.PEER, 0x02, -1, "4.1", PeerMessage.ConnectionAcknowledged::read),
    HELLO_FROM_PEER(Sender.PEER, -1, 0x00, "4.1", PeerMessage.HelloFromPeer::read),
    CHAT_SEND(Sender.PEER, 0x10, 0x01, "4.2", PeerMessage.ChatSend::read),
    ROUND(Sender.PEER, 0x11, 0x02, "4.3", PeerMessage.Round::read),
    MESSAGE_FROM(Sender.PEER, 0x12, 0x04, "4.5", PeerMessage.MessageFrom::read),

    /** An empty payload: it has no type byte. */
    KEEP_ALIVE(Sender.ANYONE, -1, "3.2", (in, revision) -> new KeepAlive());

    private static final MessageType[] ALL = values();

    private final Sender sender;
    private final int code;
    private final int legacyCode;
    private final String section;

    @SuppressWarnings("ImmutableEnumChecker") // Readers hold no state.
    private final BiFunction<Cursor, Revision, DgmtMessage> reader;

    public enum Sender {
        CLIENT,
        SERVER,
        PEER,
        ANYONE
    }

    MessageType(Sender sender, int code, String section, BiFunction<Cursor, Revision, DgmtMessage> reader) {
        this(sender, code, code, section, reader);
    }

    MessageType(
            Sender sender, int code, int legacyCode, String section, BiFunction<Cursor, Revision, DgmtMessage> reader) {
        this.sender = sender;
        this.code = code;
        this.legacyCode = legacyCode;
        this.section = section;
        this.reader = reader;
    }

    static @Nullable MessageType of(Channel channel, Revision revision, int code) {
        for (MessageType type : ALL) {
            if (type.code(revision) == code && (type.sender == Sender.PEER) == (channel == Channel.PEER)) {
                return type;
            }
        }
        return null;
    }

    static boolean exists(Channel channel, int code) {
        return of(channel, Revision.LATEST, code) != null || of(channel, Revision.V1_1_0_1, code) != null;
    }

    /** -1 if the revision has no such type byte. */
    public int code(Revision revision) {
        return revision.isLegacy() ? legacyCode : code;
    }

    public Sender sender() {
        return sender;
    }

    public String section(Channel channel) {
        return this == KEEP_ALIVE && channel == Channel.PEER ? "4.4" : section;
    }

    DgmtMessage read(Cursor in, Revision revision) {
        return reader.apply(in, revision);
    }
}

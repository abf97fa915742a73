package dgmtap.dgmt.wire;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.board.Piece;
import dgmtap.field.Cursor;
import dgmtap.field.FieldWriter;
import dgmtap.text.Sanitiser;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What the server sends to a client. */
public sealed interface ServerMessage extends DgmtMessage {
    /** Whether it refuses a request. */
    default boolean isRefusal() {
        return false;
    }

    /**
     * Accepts or refuses the client's revision, and gives the key for encrypted fields.
     *
     * <pre>
     * 1.2: answer(1) key text(2+n)
     * 1.1: answer(1) key text(rest)
     * </pre>
     */
    record HelloFromServer(Answers.Hello answer, WireKey key, String text) implements ServerMessage {
        static HelloFromServer read(Cursor in, Revision revision) {
            return new HelloFromServer(
                    in.choice("answer", Answers.Hello.CODES),
                    WireKey.readServerKey(in, revision),
                    in.text("text", revision.isLegacy() ? in.remaining() : in.u16("text_size")));
        }

        @Override
        public void write(FieldWriter out, Revision revision) {
            key.write(out.choice(answer, Answers.Hello.CODES));
            if (revision.isLegacy()) {
                out.bytes(Bytes.utf8(text));
            } else {
                out.text16(text);
            }
        }

        @Override
        public MessageType type() {
            return MessageType.HELLO_FROM_SERVER;
        }

        @Override
        public String summary() {
            return answer + " " + Sanitiser.quote(text);
        }

        @Override
        public boolean isRefusal() {
            return answer != Answers.Hello.SUCCESS;
        }

        @Override
        public boolean isPlausible() {
            return key.isPlausible();
        }
    }

    /**
     * The reply to CREATE_USER.
     *
     * <pre>answer(1)</pre>
     */
    record UserCreation(Answers.Registration answer) implements ServerMessage {
        static UserCreation read(Cursor in, Revision revision) {
            return new UserCreation(in.choice("answer", Answers.Registration.CODES));
        }

        @Override
        public void write(FieldWriter out, Revision revision) {
            out.choice(answer, Answers.Registration.CODES);
        }

        @Override
        public MessageType type() {
            return MessageType.USER_CREATION;
        }

        @Override
        public String summary() {
            return answer.name();
        }

        @Override
        public boolean isRefusal() {
            return answer != Answers.Registration.SUCCESS;
        }
    }

    /**
     * The reply to LOGIN. Only answer 0 carries the name: the other kind of success does not.
     *
     * <pre>answer(1) [display_name(1+n)]</pre>
     */
    record LoginReply(Answers.Authentication answer, String displayName) implements ServerMessage {
        static LoginReply read(Cursor in, Revision revision) {
            Answers.Authentication answer = in.choice("answer", Answers.Authentication.CODES);
            return new LoginReply(
                    answer,
                    answer == Answers.Authentication.SUCCESS
                            ? in.text("display_name", in.u8("display_name_size"))
                            : "");
        }

        @Override
        public void write(FieldWriter out, Revision revision) {
            out.choice(answer, Answers.Authentication.CODES);
            if (answer == Answers.Authentication.SUCCESS) {
                out.text8(displayName);
            }
        }

        @Override
        public MessageType type() {
            return MessageType.LOGIN_REPLY;
        }

        @Override
        public String summary() {
            return answer + (displayName.isEmpty() ? "" : " " + Sanitiser.quote(displayName));
        }

        @Override
        public boolean isRefusal() {
            return !answer.isSuccess();
        }
    }

    /**
     * The reply to CREATE_LOBBY. 1.1 sends the IDs even with a refusal.
     *
     * <pre>
     * 1.2: answer(1) [lobby_id(4) peer_id(1) session_id(8)]
     * 1.1: answer(1) lobby_id(4) session_id(8)
     * </pre>
     */
    record LobbyCreation(Answers.Creation answer, long lobbyId, int peerId, long sessionId) implements ServerMessage {
        static LobbyCreation read(Cursor in, Revision revision) {
            Answers.Creation answer = in.choice("answer", Answers.Creation.codes(revision));
            if (answer != Answers.Creation.SUCCESS && !revision.isLegacy()) {
                return new LobbyCreation(answer, 0, 0, 0);
            }
            return new LobbyCreation(
                    answer, in.u32("lobby_id"), revision.isLegacy() ? 0 : in.u8("peer_id"), in.id64("session_id"));
        }

        @Override
        public void write(FieldWriter out, Revision revision) {
            out.choice(answer, Answers.Creation.codes(revision));
            if (revision.isLegacy()) {
                out.u32(lobbyId).id64(sessionId);
            } else if (answer == Answers.Creation.SUCCESS) {
                out.u32(lobbyId).u8(peerId).id64(sessionId);
            }
        }

        @Override
        public MessageType type() {
            return MessageType.LOBBY_CREATION;
        }

        @Override
        public String summary() {
            return answer + (isRefusal() ? "" : " lobby " + lobbyId);
        }

        @Override
        public boolean isRefusal() {
            return answer != Answers.Creation.SUCCESS;
        }
    }

    /**
     * The reply to GET_LOBBY_LIST.
     *
     * <pre>count(1) LobbyListing*</pre>
     */
    record LobbyList(List<LobbyListing> lobbies) implements ServerMessage {
        static LobbyList read(Cursor in, Revision revision) {
            return new LobbyList(in.list("lobbies", in.u8("lobbies_size"), c -> LobbyListing.read(c, revision)));
        }

        @Override
        public void write(FieldWriter out, Revision revision) {
            out.list8(lobbies, lobby -> lobby.write(out, revision));
        }

        @Override
        public MessageType type() {
            return MessageType.LOBBY_LIST;
        }

        @Override
        public String summary() {
            return lobbies.isEmpty()
                    ? "empty"
                    : lobbies.stream()
                            .map(l -> l.lobbyId() + " " + Sanitiser.quote(l.name()) + " " + l.playerCount() + "/"
                                    + l.maxPlayers())
                            .collect(Collectors.joining(", "));
        }
    }

    /**
     * The reply to JOIN_LOBBY. A refusal ends after the answer. In 1.1 the list includes the joiner.
     *
     * <pre>
     * 1.2: lobby_id(4) answer(1) name(1+n) max_players(1) creator_peer_id(1) peer_id(1) session_id(8) list
     * 1.1: answer(1) session_id(8) list
     * list: count(1) (peer_id(1) PeerInfo)*
     * </pre>
     */
    record JoinedLobby(
            long lobbyId,
            Answers.Join answer,
            String name,
            int maxPlayers,
            int creatorId,
            int peerId,
            long sessionId,
            List<PeerInfo> clients)
            implements ServerMessage {
        public static JoinedLobby refusal(long lobbyId, Answers.Join answer) {
            return new JoinedLobby(lobbyId, answer, "", 0, 0, 0, 0, List.of());
        }

        static JoinedLobby read(Cursor in, Revision revision) {
            boolean legacy = revision.isLegacy();
            long lobbyId = legacy ? 0 : in.u32("lobby_id");
            Answers.Join answer = in.choice("answer", Answers.Join.codes(revision));
            if (answer != Answers.Join.SUCCESS) {
                return refusal(lobbyId, answer);
            }
            return new JoinedLobby(
                    lobbyId,
                    answer,
                    legacy ? "" : in.text("lobby_name", in.u8("lobby_name_size")),
                    legacy ? 0 : in.u8("player_allowed_count"),
                    legacy ? 0 : in.u8("creator_peer_id"),
                    legacy ? 0 : in.u8("peer_id"),
                    in.id64("session_id"),
                    in.list(
                            "clients",
                            in.u8("clients_size"),
                            each -> each.group("client", c -> PeerInfo.read(c.u8("peer_id"), c, revision))));
        }

        @Override
        public void write(FieldWriter out, Revision revision) {
            if (!revision.isLegacy()) {
                out.u32(lobbyId);
            }
            out.choice(answer, Answers.Join.codes(revision));
            if (isRefusal()) {
                return;
            }
            if (!revision.isLegacy()) {
                out.text8(name).u8(maxPlayers).u8(creatorId).u8(peerId);
            }
            out.id64(sessionId).list8(clients, client -> client.write(out.u8(client.peerId())));
        }

        @Override
        public MessageType type() {
            return MessageType.JOINED_LOBBY;
        }

        @Override
        public String summary() {
            return answer
                    + clients.stream()
                            .map(client -> " " + client.peerId() + "=" + Sanitiser.quote(client.displayName()))
                            .collect(Collectors.joining());
        }

        @Override
        public boolean isRefusal() {
            return answer != Answers.Join.SUCCESS;
        }

        @Override
        public boolean isPlausible() {
            return clients.stream().allMatch(client -> client.key().isPlausible());
        }
    }

    /**
     * A notice that a member joined, left or was kicked. The joiner is null unless the status is JOINED.
     *
     * <pre>
     * 1.2: lobby_id(4) status(1) peer_id(1) [PeerInfo]
     * 1.1: peer_id(1) status(1) [PeerInfo]
     * </pre>
     */
    record UpdateClientStatus(
            long lobbyId,
            Answers.Status status,
            int peerId,
            @Nullable PeerInfo joiner) implements ServerMessage {
        static UpdateClientStatus read(Cursor in, Revision revision) {
            long lobbyId = revision.isLegacy() ? 0 : in.u32("lobby_id");
            int legacyPeerId = revision.isLegacy() ? in.u8("peer_id") : 0;
            Answers.Status status = in.choice("status", Answers.Status.CODES);
            int peerId = revision.isLegacy() ? legacyPeerId : in.u8("peer_id");
            return new UpdateClientStatus(
                    lobbyId,
                    status,
                    peerId,
                    status == Answers.Status.JOINED ? PeerInfo.read(peerId, in, revision) : null);
        }

        @Override
        public void write(FieldWriter out, Revision revision) {
            if (revision.isLegacy()) {
                out.u8(peerId).choice(status, Answers.Status.CODES);
            } else {
                out.u32(lobbyId).choice(status, Answers.Status.CODES).u8(peerId);
            }
            if (joiner != null) {
                joiner.write(out);
            }
        }

        @Override
        public MessageType type() {
            return MessageType.UPDATE_CLIENT_STATUS;
        }

        @Override
        public String summary() {
            return "peer " + peerId + " " + status
                    + (joiner == null ? "" : " " + Sanitiser.quote(joiner.displayName()) + " at " + joiner.endpoint());
        }

        @Override
        public boolean isPlausible() {
            return joiner == null || joiner.key().isPlausible();
        }
    }

    /**
     * The reply to START_GAME. The specification names only answer 0, and calls any other an unknown error.
     *
     * <pre>answer(1)</pre>
     */
    record GameStarting(int answer) implements ServerMessage {
        public static final int SUCCESS = 0;
        public static final int UNKNOWN_ERROR = 0xFF;

        static GameStarting read(Cursor in, Revision revision) {
            return new GameStarting(in.labelled("answer", code -> new GameStarting(code).summary()));
        }

        @Override
        public void write(FieldWriter out, Revision revision) {
            out.u8(answer);
        }

        @Override
        public MessageType type() {
            return MessageType.GAME_STARTING;
        }

        @Override
        public String summary() {
            return isRefusal() ? "UNKNOWN_ERROR" : "SUCCESS";
        }

        @Override
        public boolean isRefusal() {
            return answer != SUCCESS;
        }
    }

    /**
     * Gives the first pieces. The turn order is an extension that the Java program's client needs; it is empty if
     * absent.
     *
     * <pre>count(1) piece(1)* [count(1) peer_id(1)*]</pre>
     */
    record LoadGame(List<Piece> pieces, List<Integer> turnOrder) implements ServerMessage {
        static LoadGame read(Cursor in, Revision revision) {
            List<Piece> pieces = PieceList.read(in);
            boolean extended = in.remaining() > 1 && in.unread().u8(0) == in.remaining() - 1;
            return new LoadGame(
                    pieces,
                    extended ? in.list("turn_order", in.u8("turn_order_size"), c -> c.u8("peer_id")) : List.of());
        }

        @Override
        public void write(FieldWriter out, Revision revision) {
            PieceList.write(out, pieces);
            if (!turnOrder.isEmpty()) {
                out.list8(turnOrder, out::u8);
            }
        }

        @Override
        public MessageType type() {
            return MessageType.LOAD_GAME;
        }

        @Override
        public String summary() {
            return PieceList.letters(pieces) + (turnOrder.isEmpty() ? "" : ", turn order " + turnOrder);
        }
    }

    record BeginGame() implements ServerMessage {
        @Override
        public MessageType type() {
            return MessageType.BEGIN_GAME;
        }
    }

    /**
     * Gives more pieces, numbered from the offset.
     *
     * <pre>piece_number_offset(4) count(1) piece(1)*</pre>
     */
    record NewPieces(long offset, List<Piece> pieces) implements ServerMessage {
        static NewPieces read(Cursor in, Revision revision) {
            return new NewPieces(in.u32("piece_number_offset"), PieceList.read(in));
        }

        @Override
        public void write(FieldWriter out, Revision revision) {
            PieceList.write(out.u32(offset), pieces);
        }

        @Override
        public MessageType type() {
            return MessageType.NEW_PIECES;
        }

        @Override
        public String summary() {
            return PieceList.letters(pieces) + " from piece " + offset;
        }
    }
}

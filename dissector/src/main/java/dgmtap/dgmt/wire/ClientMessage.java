package dgmtap.dgmt.wire;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dgmtap.bytes.Bytes;
import dgmtap.field.Cursor;
import dgmtap.field.FieldWriter;
import dgmtap.stream.Endpoint;
import dgmtap.text.Sanitiser;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What a client sends to the server. */
public sealed interface ClientMessage extends DgmtMessage {
    /** A request with {@link Secrets} in it, under RSA-OAEP with the server's key. */
    sealed interface Encrypting extends ClientMessage {
        /** Null for a lobby without a password. */
        @Nullable
        Bytes ciphertext();

        Encrypting withCiphertext(Bytes other);

        /** RSA moduli in use come in multiples of 1,024 bits. */
        @Override
        default boolean isPlausible() {
            Bytes ciphertext = ciphertext();
            return ciphertext == null || (!ciphertext.isEmpty() && ciphertext.size() % 128 == 0);
        }
    }

    /**
     * Announces the client's revision.
     *
     * <pre>version(4)</pre>
     */
    record HelloFromClient(Bytes version) implements ClientMessage {
        static HelloFromClient read(Cursor in, Revision revision) {
            return new HelloFromClient(in.dotted("protocol_version"));
        }

        @Override
        public void write(FieldWriter out, Revision revision) {
            out.bytes(version);
        }

        @Override
        public MessageType type() {
            return MessageType.HELLO_FROM_CLIENT;
        }

        @Override
        public String summary() {
            return "version " + Endpoint.format(version);
        }
    }

    /**
     * Registers an account.
     *
     * <pre>
     * 1.2: username(1+n) display_name(1+n) email(2+n) encrypted_password(2+n)
     * 1.1: encrypted_user_info(rest)
     * </pre>
     */
    record CreateUser(
            String username,
            String displayName,
            String email,
            @Override Bytes ciphertext) implements Encrypting {
        static CreateUser read(Cursor in, Revision revision) {
            if (revision.isLegacy()) {
                return new CreateUser("", "", "", in.bytes("encrypted_user_info", in.remaining()));
            }
            return new CreateUser(
                    in.text("username", in.u8("username_size")),
                    in.text("display_name", in.u8("display_name_size")),
                    in.text("email", in.u16("email_size")),
                    in.bytes("encrypted_password", in.u16("encrypted_password_size")));
        }

        @Override
        public void write(FieldWriter out, Revision revision) {
            if (revision.isLegacy()) {
                out.bytes(ciphertext);
            } else {
                out.text8(username).text8(displayName).text16(email).sized16(ciphertext);
            }
        }

        @Override
        public CreateUser withCiphertext(Bytes other) {
            return new CreateUser(username, displayName, email, other);
        }

        @Override
        public MessageType type() {
            return MessageType.CREATE_USER;
        }

        @Override
        public String summary() {
            return username.isEmpty() ? "" : Sanitiser.quote(username) + " shown as " + Sanitiser.quote(displayName);
        }
    }

    /**
     * Logs in to an account.
     *
     * <pre>
     * 1.2: username(1+n) encrypted_password(2+n)
     * 1.1: encrypted_login_info(rest)
     * </pre>
     */
    record Login(String username, @Override Bytes ciphertext) implements Encrypting {
        static Login read(Cursor in, Revision revision) {
            if (revision.isLegacy()) {
                return new Login("", in.bytes("encrypted_login_info", in.remaining()));
            }
            return new Login(
                    in.text("username", in.u8("username_size")),
                    in.bytes("encrypted_password", in.u16("encrypted_password_size")));
        }

        @Override
        public void write(FieldWriter out, Revision revision) {
            if (revision.isLegacy()) {
                out.bytes(ciphertext);
            } else {
                out.text8(username).sized16(ciphertext);
            }
        }

        @Override
        public Login withCiphertext(Bytes other) {
            return new Login(username, other);
        }

        @Override
        public MessageType type() {
            return MessageType.LOGIN;
        }

        @Override
        public String summary() {
            return username.isEmpty() ? "" : Sanitiser.quote(username);
        }
    }

    /**
     * Creates a lobby. In 1.1 the creator names no port and no key: it joins its lobby like anyone else.
     *
     * <pre>
     * 1.2: name(1+n) max_players(1) has_password(1) [encrypted_password(2+n)] port(2) key
     * 1.1: name(1+n) max_players(1, not in 1.1.0.0) has_password(1) [encrypted_password(rest)]
     * </pre>
     */
    record CreateLobby(
            String name,
            int maxPlayers,
            @Override @Nullable Bytes ciphertext,
            int port,
            @Nullable WireKey key) implements Encrypting {
        static CreateLobby read(Cursor in, Revision revision) {
            String name = in.text("lobby_name", in.u8("lobby_name_size"));
            int maxPlayers = revision == Revision.V1_1_0_0 ? 0 : in.u8("player_allowed_count");
            Bytes ciphertext = null;
            if (in.flag("has_password")) {
                int size = revision.isLegacy() ? in.remaining() : in.u16("encrypted_password_size");
                ciphertext = in.bytes("encrypted_password", size);
            }
            return revision.isLegacy()
                    ? new CreateLobby(name, maxPlayers, ciphertext, 0, null)
                    : new CreateLobby(
                            name, maxPlayers, ciphertext, in.u16("port"), WireKey.readClientKey(in, revision));
        }

        @Override
        public void write(FieldWriter out, Revision revision) {
            out.text8(name);
            if (revision != Revision.V1_1_0_0) {
                out.u8(maxPlayers);
            }
            out.flag(ciphertext != null);
            if (revision.isLegacy()) {
                out.bytes(requireNonNullElse(ciphertext, Bytes.EMPTY));
                return;
            }
            if (ciphertext != null) {
                out.sized16(ciphertext);
            }
            requireNonNull(key).write(out.u16(port));
        }

        @Override
        public CreateLobby withCiphertext(Bytes other) {
            return new CreateLobby(name, maxPlayers, other, port, key);
        }

        @Override
        public MessageType type() {
            return MessageType.CREATE_LOBBY;
        }

        @Override
        public String summary() {
            return Sanitiser.quote(name)
                    + (maxPlayers == 0 ? "" : " for " + maxPlayers)
                    + (ciphertext == null ? "" : ", with a password")
                    + (key == null ? "" : ", listening on " + port);
        }
    }

    record GetLobbyList() implements ClientMessage {
        @Override
        public MessageType type() {
            return MessageType.GET_LOBBY_LIST;
        }
    }

    /**
     * Asks to join a lobby, and says where the client listens for peers.
     *
     * <pre>lobby_id(4) password(1+n) ip_address(4, only in 1.2.0.4) port(2) key</pre>
     */
    record JoinLobby(
            long lobbyId, String password, @Nullable Bytes address, int port, WireKey key) implements ClientMessage {
        static JoinLobby read(Cursor in, Revision revision) {
            return new JoinLobby(
                    in.u32("lobby_id"),
                    in.text("password", in.u8("password_size")),
                    revision == Revision.V1_2_0_4 ? in.dotted("ip_address") : null,
                    in.u16("port"),
                    WireKey.readClientKey(in, revision));
        }

        @Override
        public void write(FieldWriter out, Revision revision) {
            out.u32(lobbyId).text8(password);
            if (revision == Revision.V1_2_0_4) {
                out.bytes(requireNonNull(address));
            }
            key.write(out.u16(port));
        }

        @Override
        public MessageType type() {
            return MessageType.JOIN_LOBBY;
        }

        @Override
        public String summary() {
            return "lobby " + lobbyId + ", listening on " + port;
        }

        @Override
        public boolean isPlausible() {
            return key.isPlausible();
        }
    }

    record LeaveLobby() implements ClientMessage {
        @Override
        public MessageType type() {
            return MessageType.LEAVE_LOBBY;
        }
    }

    /**
     * Asks the server to remove a member.
     *
     * <pre>peer_id(1)</pre>
     */
    record KickUserFromLobby(int peerId) implements ClientMessage {
        static KickUserFromLobby read(Cursor in, Revision revision) {
            return new KickUserFromLobby(in.u8("peer_id"));
        }

        @Override
        public void write(FieldWriter out, Revision revision) {
            out.u8(peerId);
        }

        @Override
        public MessageType type() {
            return MessageType.KICK_USER_FROM_LOBBY;
        }

        @Override
        public String summary() {
            return "peer " + peerId;
        }
    }

    record StartGame() implements ClientMessage {
        @Override
        public MessageType type() {
            return MessageType.START_GAME;
        }
    }

    /**
     * The reply to LOAD_GAME. A failure lists the peers that could not be reached.
     *
     * <pre>answer(1) [count(1) peer_id(1)*]</pre>
     */
    record LoadedGame(Answers.Load answer, List<Integer> unreachablePeers) implements ClientMessage {
        static LoadedGame read(Cursor in, Revision revision) {
            Answers.Load answer = in.choice("answer", Answers.Load.CODES);
            return new LoadedGame(
                    answer,
                    answer == Answers.Load.SUCCESS
                            ? List.of()
                            : in.list("peer_ids", in.u8("peer_ids_size"), each -> each.u8("peer_id")));
        }

        @Override
        public void write(FieldWriter out, Revision revision) {
            out.choice(answer, Answers.Load.CODES);
            if (answer != Answers.Load.SUCCESS) {
                out.list8(unreachablePeers, out::u8);
            }
        }

        @Override
        public MessageType type() {
            return MessageType.LOADED_GAME;
        }

        @Override
        public String summary() {
            return answer + (unreachablePeers.isEmpty() ? "" : " " + unreachablePeers);
        }
    }

    /**
     * Asks for more pieces.
     *
     * <pre>piece_number_offset(4) piece_count(1)</pre>
     */
    record GiveNewPieces(long offset, int count) implements ClientMessage {
        static GiveNewPieces read(Cursor in, Revision revision) {
            return new GiveNewPieces(in.u32("piece_number_offset"), in.u8("piece_count"));
        }

        @Override
        public void write(FieldWriter out, Revision revision) {
            out.u32(offset).u8(count);
        }

        @Override
        public MessageType type() {
            return MessageType.GIVE_NEW_PIECES;
        }

        @Override
        public String summary() {
            return count + " from piece " + offset;
        }
    }

    /**
     * Reports the results of a game.
     *
     * <pre>count(1) PlayerResult*</pre>
     */
    record GameEnd(List<PlayerResult> results) implements ClientMessage {
        static GameEnd read(Cursor in, Revision revision) {
            return new GameEnd(in.list("results", in.u8("results_size"), PlayerResult::read));
        }

        @Override
        public void write(FieldWriter out, Revision revision) {
            out.list8(results, result -> result.write(out));
        }

        @Override
        public MessageType type() {
            return MessageType.GAME_END;
        }

        @Override
        public String summary() {
            return results.stream().map(PlayerResult::toString).collect(Collectors.joining(", "));
        }
    }
}

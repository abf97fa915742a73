package dgmtap.reference.dgmt.replay;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.crypto.EncryptingKey;
import dgmtap.dgmt.crypto.ServerKey;
import dgmtap.dgmt.wire.ClientMessage;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.DgmtMessage;
import dgmtap.dgmt.wire.MessageType;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.Secrets;
import dgmtap.dgmt.wire.ServerMessage;
import dgmtap.field.Cursor;
import dgmtap.field.MalformedException;
import dgmtap.replay.script.Frame;
import dgmtap.replay.script.Script;
import dgmtap.replay.script.Step;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A recorded request that has an encrypted field, with all that the recording shows about what is in it. */
final class EncryptedRequest {
    /** Some libraries drop a ciphertext's leading zero bytes or add a sign byte. */
    private static final int SIZE_TOLERANCE = 2;

    private static final Map<MessageType, MessageType> REPLY_TYPES = Map.of(
            MessageType.CREATE_USER, MessageType.USER_CREATION,
            MessageType.LOGIN, MessageType.LOGIN_REPLY,
            MessageType.CREATE_LOBBY, MessageType.LOBBY_CREATION,
            MessageType.JOIN_LOBBY, MessageType.JOINED_LOBBY);

    final long index;
    final long connection;
    final ClientMessage.Encrypting message;
    final Revision revision;

    /** Whether the ciphertext is known to be wrong, so that it is sent as it was. */
    boolean isFaulty;

    /** What the user's key decrypts it to. */
    @Nullable
    Bytes plaintext;

    /** The recorded reply. */
    @Nullable
    ServerMessage reply;

    /** For CREATE_LOBBY, the password with which somebody then joined, which is sent in the clear. */
    @Nullable
    String lobbyPassword;

    private EncryptedRequest(Frame frame, ClientMessage.Encrypting message, Revision revision) {
        this.index = frame.event().number();
        this.connection = frame.connection();
        this.message = message;
        this.revision = revision;
    }

    /** Returns all of a script's, in order. */
    static List<EncryptedRequest> allOf(Script script, @Nullable ServerKey privateKey) {
        Search search = new Search(privateKey);
        for (Step step : script.steps()) {
            if (step.kind() == Step.Kind.SEND && step.event().number() > 0) {
                search.request(step.decode(script.protocol()));
            } else if (step.kind() == Step.Kind.REPLY) {
                search.reply(step.decode(script.protocol()));
            }
        }
        return search.found;
    }

    private static final class Search {
        private final @Nullable ServerKey privateKey;
        private final List<EncryptedRequest> found = new ArrayList<>();
        private final Map<Long, EncryptingKey> keys = new HashMap<>();
        private final Map<Awaited, Deque<Object>> pending = new HashMap<>();
        private final Map<Long, EncryptedRequest> creationsByLobby = new HashMap<>();

        private record Awaited(long connection, MessageType replyType) {}

        Search(@Nullable ServerKey privateKey) {
            this.privateKey = privateKey;
        }

        void request(Frame frame) {
            Decoded decoded = Frames.request(frame);
            MessageType replyType = decoded.type() == null ? null : REPLY_TYPES.get(decoded.type());
            if (replyType == null || decoded.message() == null) {
                return;
            }
            Object request = decoded.message();
            if (request instanceof ClientMessage.Encrypting message && message.ciphertext() != null) {
                EncryptedRequest encrypted = new EncryptedRequest(frame, message, decoded.revision());
                encrypted.decrypt(message.ciphertext(), keys.get(frame.connection()), privateKey);
                found.add(encrypted);
                request = encrypted;
            }
            pending.computeIfAbsent(new Awaited(frame.connection(), replyType), any -> new ArrayDeque<>())
                    .add(request);
        }

        void reply(Frame frame) {
            DgmtMessage decoded = Frames.reply(frame);
            if (!(decoded instanceof ServerMessage reply)) {
                return;
            } else if (reply instanceof ServerMessage.HelloFromServer hello) {
                keys.compute(frame.connection(), (any, old) -> Frames.keyOf(hello));
            }
            Deque<Object> requests = pending.get(new Awaited(frame.connection(), reply.type()));
            Object request = requests == null ? null : requests.poll();
            if (request instanceof EncryptedRequest encrypted) {
                encrypted.reply = reply;
                if (reply instanceof ServerMessage.LobbyCreation created && !created.isRefusal()) {
                    creationsByLobby.put(created.lobbyId(), encrypted);
                }
            } else if (request instanceof ClientMessage.JoinLobby join && !reply.isRefusal()) {
                EncryptedRequest creation = creationsByLobby.remove(join.lobbyId());
                if (creation != null) {
                    creation.lobbyPassword = join.password();
                }
            }
        }
    }

    private void decrypt(Bytes ciphertext, @Nullable EncryptingKey announced, @Nullable ServerKey privateKey) {
        if (announced == null) {
            return;
        }
        int size = announced.byteCount();
        boolean isWholeBlocks = revision.isLegacy() && !ciphertext.isEmpty() && ciphertext.size() % size == 0;
        if (Math.abs(ciphertext.size() - size) > SIZE_TOLERANCE) {
            isFaulty = !isWholeBlocks;
        } else if (privateKey != null && privateKey.matches(announced)) {
            boolean hasSignByte = ciphertext.size() == size + 1 && ciphertext.u8(0) == 0;
            plaintext = privateKey.decrypt(ciphertext.from(hasSignByte ? 1 : 0)).orElse(null);
            isFaulty = plaintext == null;
        }
    }

    /** Returns the decrypted fields; null if there are none, or they are malformed. */
    @Nullable
    Secrets secrets() {
        try {
            return plaintext == null ? null : Secrets.read(Cursor.over(plaintext), message.type(), revision);
        } catch (MalformedException e) {
            return null;
        }
    }
}

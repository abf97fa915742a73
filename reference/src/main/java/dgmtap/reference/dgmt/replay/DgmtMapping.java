package dgmtap.reference.dgmt.replay;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.crypto.EncryptingKey;
import dgmtap.dgmt.crypto.ServerKey;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.ClientMessage;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.DgmtMessage;
import dgmtap.dgmt.wire.MessageType;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage;
import dgmtap.dgmt.wire.WireKey;
import dgmtap.field.Field;
import dgmtap.field.Value;
import dgmtap.replay.FieldValues;
import dgmtap.replay.Mapping;
import dgmtap.replay.script.Frame;
import dgmtap.replay.script.Script;
import java.security.SecureRandom;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Carries a DGMT recording over to another server, with its own key, IDs, accounts and pieces. */
public final class DgmtMapping implements Mapping {
    /** The analysis of the live traffic checks that these agree with each other. */
    private static final Set<String> SERVERS_CHOICE =
            Set.of("session_id", "ip_address", "pieces", "pieces_size", "turn_order", "turn_order_size");

    private final Accounts accounts;
    private final SecureRandom random;
    private final Map<Long, LobbyView> recordedViews = new HashMap<>();
    private final Map<Long, LobbyView> liveViews = new HashMap<>();
    private final Map<Long, EncryptingKey> liveKeys = new HashMap<>();
    private final Map<Long, Long> liveLobbyIds = new HashMap<>();
    private final Map<Long, WireKey> clientKeys = new HashMap<>();
    private final Set<WireKey> disconnectedKeys = new HashSet<>();

    /**
     * How many notices that a member has left each connection may get beyond the compared ones. The specification does
     * not say whether a disconnection is announced. And a notice that the recording has just after the creator's
     * leaving may now come just before it.
     */
    private final Map<Long, Integer> spareLeaveNotices = new HashMap<>();

    /**
     * Creates the mapping for one replay.
     *
     * @param recordedKey the private key of the recorded server, with which the real passwords are sent
     */
    public DgmtMapping(Script script, @Nullable ServerKey recordedKey, SecureRandom random) {
        this.accounts = new Accounts(EncryptedRequest.allOf(script, recordedKey), random);
        this.random = random;
    }

    @Override
    public void prepare(SetUp setUp, Runnable whenDone) {
        new AccountSetUp(accounts, setUp, random, whenDone).next();
    }

    @Override
    public Bytes request(Frame recorded) {
        Decoded decoded = Frames.request(recorded);
        learn(recorded, decoded.message());
        Bytes frame = recorded.bytes();
        for (Map.Entry<String, Object> edit : editsOf(recorded, decoded).entrySet()) {
            frame = Frames.edit(frame, decoded.revision(), edit.getKey(), edit.getValue());
        }
        return frame;
    }

    private void learn(Frame frame, @Nullable DgmtMessage request) {
        if (request instanceof ClientMessage.JoinLobby join) {
            clientKeys.put(frame.connection(), join.key());
            view(recordedViews, frame).requestedJoin(join.lobbyId());
            view(liveViews, frame).requestedJoin(liveLobbyId(join.lobbyId()));
        } else if (request instanceof ClientMessage.LeaveLobby) {
            leave(frame.connection());
        }
    }

    /** Returns the new value for the path of each field that changes. */
    private Map<String, Object> editsOf(Frame frame, Decoded decoded) {
        Map<String, Object> edits = new LinkedHashMap<>();
        DgmtMessage message = decoded.message();
        if (message instanceof ClientMessage.Encrypting) {
            addSecrets(frame, message.type(), decoded.revision(), edits);
        } else if (message instanceof ClientMessage.JoinLobby join) {
            edits.put("lobby_id", liveLobbyId(join.lobbyId()));
        } else if (message instanceof ClientMessage.KickUserFromLobby kick) {
            edits.put("peer_id", livePeerId(frame, kick.peerId()));
        } else if (message instanceof ClientMessage.LoadedGame loaded) {
            for (int i = 0; i < loaded.unreachablePeers().size(); i++) {
                edits.put(
                        "peer_ids." + i,
                        livePeerId(frame, loaded.unreachablePeers().get(i)));
            }
        } else if (message instanceof ClientMessage.GameEnd end) {
            for (int i = 0; i < end.results().size(); i++) {
                edits.put(
                        "results." + i + ".peer_id",
                        livePeerId(frame, end.results().get(i).peerId()));
            }
        }
        return edits;
    }

    private void addSecrets(Frame frame, MessageType type, Revision revision, Map<String, Object> edits) {
        long index = frame.event().number();
        Accounts.Account account = accounts.of(index);
        if (account != null && !revision.isLegacy() && !account.liveName.equals(account.recordedName)) {
            edits.put("username", account.liveName);
        }
        EncryptingKey key = liveKeys.get(frame.connection());
        Bytes plaintext = accounts.plaintext(index);
        if (key != null && plaintext != null && plaintext.size() <= key.maxPlaintextByteCount()) {
            String field = !revision.isLegacy() || type == MessageType.CREATE_LOBBY
                    ? "encrypted_password"
                    : type == MessageType.LOGIN ? "encrypted_login_info" : "encrypted_user_info";
            edits.put(field, key.encrypt(plaintext, random).hex());
        }
    }

    /** An ID that named no lobby in the recording must not name one now. */
    private long liveLobbyId(long recordedId) {
        long unused = recordedId;
        while (!liveLobbyIds.containsKey(recordedId) && liveLobbyIds.containsValue(unused)) {
            unused = (unused + 1) & 0xFFFF_FFFFL;
        }
        return liveLobbyIds.getOrDefault(recordedId, unused);
    }

    private long livePeerId(Frame frame, long recordedId) {
        LobbyView live = view(liveViews, frame);
        return live.peerIdFor(recordedId, view(recordedViews, frame)).orElseGet(() -> live.unusedPeerId(recordedId));
    }

    private static LobbyView view(Map<Long, LobbyView> views, Frame frame) {
        return views.computeIfAbsent(frame.connection(), any -> new LobbyView());
    }

    @Override
    public void observe(Frame reply) {
        DgmtMessage message = Frames.reply(reply);
        if (reply.isLive() && message instanceof ServerMessage.HelloFromServer hello && !hello.isRefusal()) {
            liveKeys.compute(reply.connection(), (any, old) -> Frames.keyOf(hello));
        }
        viewOf(reply)
                .learn(
                        message,
                        Revision.named(reply.revision())
                                .filter(Revision::isLegacy)
                                .isPresent());
        Optional<Long> leaver = leaverIn(reply);
        boolean isSpare = reply.isLive()
                ? leaver.flatMap(viewOf(reply)::keyOf)
                        .filter(disconnectedKeys::contains)
                        .isPresent()
                : leaver.isPresent() && treatment(reply) == Treatment.NOT_COMPARED;
        if (isSpare) {
            spareLeaveNotices.merge(reply.connection(), 1, Integer::sum);
        }
    }

    private LobbyView viewOf(Frame reply) {
        return view(reply.isLive() ? liveViews : recordedViews, reply);
    }

    /**
     * The server may send pieces at any time, and need not answer a request for them. The specification does not say
     * what becomes of a lobby whose creator has left.
     */
    @Override
    public Treatment treatment(Frame reply) {
        boolean isServersChoice = Frames.reply(reply) instanceof ServerMessage.NewPieces
                || (leaverIn(reply).isPresent() && view(recordedViews, reply).hasLostCreator());
        return isServersChoice ? Treatment.NOT_COMPARED : Mapping.super.treatment(reply);
    }

    private static Optional<Long> leaverIn(Frame reply) {
        return Frames.reply(reply) instanceof ServerMessage.UpdateClientStatus update
                        && update.status() == Answers.Status.LEFT
                ? Optional.of((long) update.peerId())
                : Optional.empty();
    }

    @Override
    public void closed(long connection) {
        Optional.ofNullable(clientKeys.remove(connection)).ifPresent(disconnectedKeys::add);
        leave(connection);
    }

    private void leave(long connection) {
        for (Map<Long, LobbyView> views : List.of(recordedViews, liveViews)) {
            Optional.ofNullable(views.get(connection)).ifPresent(view -> view.leave(views.values()));
        }
    }

    @Override
    public boolean mayBeExtra(Frame live) {
        return leaverIn(live).isPresent() && spareLeaveNotices.merge(live.connection(), -1, Integer::sum) >= 0;
    }

    /** Replaces each ID by what it stands for. */
    @Override
    public List<Field> fields(Frame reply) {
        LobbyView view = viewOf(reply);
        return FieldValues.replace(reply.content().fields(), (name, value) -> {
            if (value instanceof Value.Numeric id && name.equals("lobby_id")) {
                return new Value.Text(
                        isTaken(reply, id.number())
                                ? "the ID of another creator's lobby"
                                : view.describeLobby(id.number()));
            } else if (value instanceof Value.Numeric id && name.endsWith("peer_id")) {
                return new Value.Text(view.describePeer(id.number()));
            } else if (value instanceof Value.Blob number && name.length() == 1) {
                // The numbers of a DSA key may be passed on with or without a leading zero.
                return new Value.Blob(Bytes.wrap(number.bytes().unsigned().toByteArray()));
            } else if (value instanceof Value.Text text && name.equals("creator")) {
                return new Value.Text(accounts.recordedName(text.text()));
            }
            return value;
        });
    }

    private boolean isTaken(Frame reply, long lobbyId) {
        return Frames.reply(reply) instanceof ServerMessage.LobbyCreation
                && (reply.isLive() ? liveViews : recordedViews)
                                .values().stream()
                                        .filter(view -> view.isCreatorOf(lobbyId))
                                        .count()
                        > 1;
    }

    @Override
    public Set<String> ignoredFields(Frame reply) {
        DgmtMessage message = Frames.reply(reply);
        if (message instanceof ServerMessage.HelloFromServer) {
            return Set.of("public_key", "text");
        } else if (message instanceof ServerMessage.LobbyList
                || (message instanceof ServerMessage.LobbyCreation creation && creation.isRefusal())) {
            return Set.of("lobby_id", "session_id");
        }
        return SERVERS_CHOICE;
    }

    @Override
    public void paired(Frame recorded, Frame live) {
        if (Frames.reply(recorded) instanceof ServerMessage.LobbyCreation before
                && Frames.reply(live) instanceof ServerMessage.LobbyCreation now
                && !before.isRefusal()
                && !now.isRefusal()) {
            liveLobbyIds.put(before.lobbyId(), now.lobbyId());
        }
    }

    @Override
    public Optional<Bytes> keepAlive() {
        return Optional.of(Channel.SERVER.frame(Bytes.EMPTY));
    }
}

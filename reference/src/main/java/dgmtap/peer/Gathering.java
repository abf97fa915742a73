package dgmtap.peer;

import static java.util.Objects.requireNonNull;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.ClientMessage.GameEnd;
import dgmtap.dgmt.wire.ClientMessage.KickUserFromLobby;
import dgmtap.dgmt.wire.ClientMessage.LeaveLobby;
import dgmtap.dgmt.wire.ClientMessage.LoadedGame;
import dgmtap.dgmt.wire.ClientMessage.StartGame;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.PeerInfo;
import dgmtap.dgmt.wire.PeerMessage.ChatSend;
import dgmtap.dgmt.wire.PeerMessage.Round;
import dgmtap.dgmt.wire.ServerMessage;
import dgmtap.dgmt.wire.ServerMessage.BeginGame;
import dgmtap.dgmt.wire.ServerMessage.GameStarting;
import dgmtap.dgmt.wire.ServerMessage.LoadGame;
import dgmtap.dgmt.wire.ServerMessage.NewPieces;
import dgmtap.dgmt.wire.ServerMessage.UpdateClientStatus;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Life in a lobby: members come and go, the creator starts the game, everyone loads it, and at last all leave. */
final class Gathering implements Table.Listener {
    /** A member that has not shaken hands by then is unreachable. */
    private static final Duration TIME_TO_LINK = Duration.ofSeconds(10);

    private static final Duration TIME_TO_LEAVE = Duration.ofSeconds(2);
    private static final Duration TICK = Duration.ofMillis(50);
    private static final int MAX_STARTS = 3;

    private final Peer peer;
    private final ServerConversation server;
    private final Table table;
    private final Set<Fellow> kicked = new HashSet<>();
    private @Nullable Match match;
    private Phase phase = Phase.WAITING;
    private int wantedCount;
    private int startCount;
    private boolean isSeated = true;

    private enum Phase {
        WAITING,
        STARTING,
        LOADING,
        LOADED,
        PLAYING,
        LEAVING
    }

    Gathering(Peer peer, ServerConversation server, Table table) {
        this.peer = peer;
        this.server = server;
        this.table = table;
        this.wantedCount = peer.settings.lobby().playerCount();
    }

    void begin() {
        if (peer.person != null) {
            peer.person.speakThrough(this::say);
        }
        tick();
    }

    private void say(String text) {
        requireNonNull(peer.person).hear(peer.settings.account().displayName(), text);
        if (match != null && phase == Phase.PLAYING) {
            match.chat(text);
        } else {
            Bytes frame = table.chatFrame(text);
            table.fellows().forEach(fellow -> fellow.send(frame));
        }
    }

    private void tick() {
        if (phase == Phase.WAITING && peer.settings.lobby().creates()) {
            preside();
        } else if (phase == Phase.LOADING && table.fellows().stream().allMatch(f -> f.isLinked() || isOverdue(f))) {
            List<Integer> unreachable = table.fellows().stream()
                    .filter(f -> !f.isLinked())
                    .map(Fellow::peerId)
                    .toList();
            server.send(new LoadedGame(
                    unreachable.isEmpty() ? Answers.Load.SUCCESS : Answers.Load.PEERS_UNREACHABLE, unreachable));
            phase = Phase.LOADED;
        }
        if (phase != Phase.PLAYING && phase != Phase.LEAVING) {
            peer.after(TICK, this::tick);
        }
    }

    private boolean isOverdue(Fellow fellow) {
        return !fellow.isLinked() && peer.hasPassed(TIME_TO_LINK, fellow.joinedAt);
    }

    /** A member that cannot be reached is kicked, and the game goes ahead without it. */
    private void preside() {
        for (Fellow fellow : table.fellows()) {
            boolean isUnwelcome = peer.settings.lobby().unwelcome().contains(fellow.name()) && fellow.isLinked();
            if ((isUnwelcome || isOverdue(fellow)) && kicked.add(fellow)) {
                peer.log("kicking " + fellow.name() + (isUnwelcome ? "" : ", with whom there is no link"));
                wantedCount -= isUnwelcome ? 0 : 1;
                server.send(new KickUserFromLobby(fellow.peerId()));
            }
        }
        if (table.fellows().size() + 1 >= wantedCount
                && table.fellows().stream().allMatch(f -> f.isLinked() && !kicked.contains(f))) {
            phase = Phase.STARTING;
            startCount++;
            server.ask(new StartGame());
        }
    }

    void handle(ServerMessage message) {
        if (message instanceof UpdateClientStatus update) {
            updated(update);
        } else if (phase == Phase.LEAVING) {
            return;
        } else if (message instanceof GameStarting starting && starting.isRefusal() && phase != Phase.PLAYING) {
            startFailed();
        } else if (message instanceof LoadGame load && phase != Phase.PLAYING) {
            match = new Match(peer, table, load, server::send, this::played);
            phase = Phase.LOADING;
        } else if (message instanceof BeginGame && match != null && phase != Phase.PLAYING) {
            phase = Phase.PLAYING;
            match.begin();
        } else if (message instanceof NewPieces dealt && match != null) {
            match.dealt(dealt);
        }
    }

    private void startFailed() {
        if (startCount >= MAX_STARTS) {
            peer.finish("the game could not be started in " + MAX_STARTS
                    + " tries: some players cannot reach each other, or one did not load it");
        }
        peer.log("the game could not be started");
        phase = Phase.WAITING;
    }

    private void updated(UpdateClientStatus update) {
        PeerInfo joiner = update.joiner();
        if (update.peerId() != table.place().peerId()) {
            if (joiner == null) {
                table.remove(update.peerId());
            } else {
                table.add(joiner, server.revision().isLegacy());
            }
        } else if (joiner == null && phase == Phase.LEAVING) {
            peer.finish(null);
        } else if (joiner == null && phase == Phase.PLAYING && update.status() == Answers.Status.LEFT) {
            // The C++ server closes a lobby as soon as its creator leaves, which may be just before the end here.
            isSeated = false;
            requireNonNull(match).abandon();
        } else if (joiner == null) {
            peer.finish(
                    update.status() == Answers.Status.KICKED
                            ? "it was kicked from the lobby"
                            : "the lobby was closed before a game");
        }
    }

    private void played(GameEnd results) {
        phase = Phase.LEAVING;
        if (isSeated) {
            server.send(results);
        }
        // LEAVE_LOBBY crashes the C# server.
        if (isSeated && !peer.settings.compatible()) {
            server.send(new LeaveLobby());
            peer.after(TIME_TO_LEAVE, () -> peer.finish(null));
        } else {
            peer.finish(null);
        }
    }

    boolean canDoWithoutServer() {
        return match != null && phase.compareTo(Phase.PLAYING) >= 0 && match.hasStopped();
    }

    @Override
    public void received(Fellow author, Decoded signed, boolean isRelayed) {
        if (signed.message() instanceof ChatSend chat) {
            if (peer.person != null) {
                peer.person.hear(author.name(), chat.text());
            } else {
                peer.log(author.name() + " says " + chat.summary());
            }
            if (match != null) {
                match.passOn(author, signed.frame());
            }
        } else if (signed.message() instanceof Round round && match != null) {
            match.received(
                    new SignedRound(round, signed.frame(), signed.signedBytes().sha1()), author, isRelayed);
        }
    }

    @Override
    public void lost(Fellow fellow) {
        if (match != null) {
            match.lost(fellow);
        }
    }

    @Override
    public @Nullable Fellow player(int peerId) {
        return match != null && phase == Phase.PLAYING ? match.player(peerId) : null;
    }
}

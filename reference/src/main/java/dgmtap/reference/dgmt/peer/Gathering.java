package dgmtap.reference.dgmt.peer;

import static java.util.Objects.requireNonNull;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Answers;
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
    private static final String NO_OPPONENT = "no game was played: no opponent is left in the lobby";

    private final Peer peer;
    private final ServerConversation server;
    private final Table table;
    private final Set<Fellow> kicked = new HashSet<>();
    private @Nullable Match match;
    /** Why the match that has ended was no game, if it was none. */
    private @Nullable String failure;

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
        requireNonNull(peer.person).addChatLine(peer.settings.account().displayName(), text);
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
            reportLoaded();
        }
        if (phase != Phase.PLAYING && phase != Phase.LEAVING) {
            peer.after(TICK, this::tick);
        }
    }

    private void reportLoaded() {
        List<Fellow> unreachable =
                table.fellows().stream().filter(f -> !f.isLinked()).toList();
        if (!unreachable.isEmpty() && peer.settings.compatible()) {
            // No server of 2011 is known to recover from a load that failed.
            peer.finish("there is no link to " + unreachable.get(0).name() + ", so the game cannot be loaded");
            return;
        }
        server.send(new LoadedGame(
                unreachable.isEmpty() ? Answers.Load.SUCCESS : Answers.Load.PEERS_UNREACHABLE,
                unreachable.stream().map(Fellow::peerId).toList()));
        phase = Phase.LOADED;
    }

    /** Only a player who asked for a game of one plays alone. */
    private boolean hasLostAllOpponents() {
        return table.fellows().isEmpty() && peer.settings.lobby().playerCount() != 1;
    }

    private boolean isOverdue(Fellow fellow) {
        return !fellow.isLinked() && peer.hasPassed(TIME_TO_LINK, fellow.joinedAt);
    }

    /** A member that cannot be reached is kicked, and the game goes ahead without it. */
    private void preside() {
        for (Fellow fellow : table.fellows()) {
            boolean isUnwelcome = peer.settings.lobby().unwelcome().contains(fellow.name()) && fellow.isLinked();
            if ((isUnwelcome || isOverdue(fellow)) && peer.settings.compatible()) {
                peer.finish((isUnwelcome ? "it is not to play with " : "there is no link to ") + fellow.name()
                        + ", and with --compat 2011 it cannot kick, since that ends the C# server");
                return;
            } else if ((isUnwelcome || isOverdue(fellow)) && kicked.add(fellow)) {
                peer.log("kicking " + fellow.name() + (isUnwelcome ? "" : ", with whom there is no link"));
                wantedCount -= isUnwelcome ? 0 : 1;
                server.send(new KickUserFromLobby(fellow.peerId()));
            }
        }
        boolean isReady = table.fellows().size() + 1 >= wantedCount
                && table.fellows().stream().allMatch(f -> f.isLinked() && !kicked.contains(f));
        if (isReady && hasLostAllOpponents()) {
            peer.finish(NO_OPPONENT);
        } else if (isReady) {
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
        } else if (message instanceof LoadGame && phase != Phase.PLAYING && hasLostAllOpponents()) {
            peer.finish(NO_OPPONENT);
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
            peer.finish(failure);
        } else if (joiner == null && phase == Phase.PLAYING && closesLobby(update.status())) {
            isSeated = false;
            requireNonNull(match).abandon();
        } else if (joiner == null) {
            peer.finish(
                    update.status() == Answers.Status.KICKED
                            ? "it was kicked from the lobby"
                            : "the lobby was closed before a game");
        }
    }

    /**
     * The servers of 2011 close a lobby as soon as its creator leaves, which may be just before the end here. The C++
     * server then tells each member that they have left, and the C# server that they were kicked.
     */
    private boolean closesLobby(Answers.Status ownStatus) {
        return ownStatus == Answers.Status.LEFT || peer.settings.compatible();
    }

    private void played(MatchResult result) {
        phase = Phase.LEAVING;
        failure = result.failure();
        // The C# server dies of GAME_END and of LEAVE_LOBBY, so a compatible peer just hangs up.
        if (isSeated && !peer.settings.compatible()) {
            server.send(result.report());
            server.send(new LeaveLobby());
            peer.after(TIME_TO_LEAVE, () -> peer.finish(failure));
        } else {
            peer.finish(failure);
        }
    }

    boolean canDoWithoutServer() {
        return match != null && phase.compareTo(Phase.PLAYING) >= 0 && match.hasStopped();
    }

    @Override
    public void received(Fellow author, Decoded signed, boolean isRelayed) {
        if (signed.message() instanceof ChatSend chat) {
            if (peer.person != null) {
                peer.person.addChatLine(author.name(), chat.text());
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

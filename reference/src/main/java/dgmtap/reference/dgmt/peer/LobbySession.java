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
import dgmtap.reference.dgmt.peer.context.PeerContext;
import dgmtap.reference.dgmt.peer.game.GameOutcome;
import dgmtap.reference.dgmt.peer.game.LocalPlayer;
import dgmtap.reference.dgmt.peer.game.PeerGame;
import dgmtap.reference.dgmt.peer.links.LobbyMember;
import dgmtap.reference.dgmt.peer.links.PeerLinks;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A peer's time in its lobby. It tracks the members, starts the game if it is the creator, loads the game, hands it to
 * a {@link PeerGame}, reports the result and leaves.
 */
final class LobbySession implements PeerLinks.Listener {
    /** A member that has not finished the handshake this long after joining counts as unreachable. */
    private static final Duration LINK_TIMEOUT = Duration.ofSeconds(10);

    private static final Duration LEAVE_TIMEOUT = Duration.ofSeconds(2);
    private static final Duration TICK = Duration.ofMillis(50);
    private static final int MAX_STARTS = 3;
    private static final String NO_OPPONENT = "no game was played: no opponent is left in the lobby";

    private final PeerContext context;
    private final ServerConnection server;
    private final PeerLinks links;
    private final LocalPlayer player;
    private final Set<LobbyMember> kicked = new HashSet<>();
    private @Nullable PeerGame game;
    /** Set when the game ends, if it does not count as played: the reason why. */
    private @Nullable String failure;

    private Phase phase = Phase.WAITING;
    private int wantedCount;
    private int startCount;
    private boolean isInLobby = true;

    private enum Phase {
        /** In the lobby, with no game under way. */
        WAITING,
        /** This peer is the creator, and has sent START_GAME. */
        STARTING,
        /** LOAD_GAME has come, and this peer is waiting for its links to the other members. */
        LOADING,
        /** LOADED_GAME has been sent. */
        LOADED,
        /** BEGIN_GAME has come. */
        PLAYING,
        /** The game is over. */
        LEAVING
    }

    LobbySession(PeerContext context, ServerConnection server, PeerLinks links, LocalPlayer player) {
        this.context = context;
        this.server = server;
        this.links = links;
        this.player = player;
        this.wantedCount = context.settings().lobby().playerCount();
    }

    void begin() {
        player.enteredLobby(context, this::sendChat);
        tick();
    }

    private void sendChat(String text) {
        if (game != null && phase == Phase.PLAYING) {
            game.sendChat(text);
        } else {
            Bytes frame = links.chatFrame(text);
            links.members().forEach(member -> member.send(frame));
        }
    }

    private void tick() {
        if (phase == Phase.WAITING && context.settings().lobby().creates()) {
            kickOrStart();
        } else if (phase == Phase.LOADING
                && links.members().stream().allMatch(member -> member.isLinked() || hasLinkTimedOut(member))) {
            reportLoaded();
        }
        if (phase != Phase.PLAYING && phase != Phase.LEAVING) {
            context.after(TICK, this::tick);
        }
    }

    private void reportLoaded() {
        List<LobbyMember> unreachable =
                links.members().stream().filter(member -> !member.isLinked()).toList();
        if (!unreachable.isEmpty() && context.settings().compatible()) {
            // No server of 2011 is known to recover from a load that failed.
            context.finish("there is no link to " + unreachable.get(0).name() + ", so the game cannot be loaded");
            return;
        }
        server.send(new LoadedGame(
                unreachable.isEmpty() ? Answers.Load.SUCCESS : Answers.Load.PEERS_UNREACHABLE,
                unreachable.stream().map(LobbyMember::peerId).toList()));
        phase = Phase.LOADED;
    }

    /** Whether the peer is alone in the lobby, though it did not ask for a game of one player. */
    private boolean hasLostAllOpponents() {
        return links.members().isEmpty() && context.settings().lobby().playerCount() != 1;
    }

    private boolean hasLinkTimedOut(LobbyMember member) {
        return !member.isLinked() && context.hasPassed(LINK_TIMEOUT, member.joinedAt());
    }

    /** The creator's job: kicks members that are unreachable or listed for it, and starts once the rest are linked. */
    private void kickOrStart() {
        for (LobbyMember member : links.members()) {
            boolean isListedForKick =
                    context.settings().lobby().namesToKick().contains(member.name()) && member.isLinked();
            if ((isListedForKick || hasLinkTimedOut(member))
                    && context.settings().compatible()) {
                context.finish((isListedForKick ? "it is not to play with " : "there is no link to ") + member.name()
                        + ", and with --compat 2011 it cannot kick, since that ends the C# server");
                return;
            } else if ((isListedForKick || hasLinkTimedOut(member)) && kicked.add(member)) {
                context.log("kicking " + member.name() + (isListedForKick ? "" : ", with whom there is no link"));
                wantedCount -= isListedForKick ? 0 : 1;
                server.send(new KickUserFromLobby(member.peerId()));
            }
        }
        boolean isReady = links.members().size() + 1 >= wantedCount
                && links.members().stream().allMatch(member -> member.isLinked() && !kicked.contains(member));
        if (isReady && hasLostAllOpponents()) {
            context.finish(NO_OPPONENT);
        } else if (isReady) {
            phase = Phase.STARTING;
            startCount++;
            server.request(new StartGame());
        }
    }

    void handle(ServerMessage message) {
        if (message instanceof UpdateClientStatus update) {
            handleStatusUpdate(update);
        } else if (phase == Phase.LEAVING) {
            return;
        } else if (message instanceof GameStarting starting && starting.isRefusal() && phase != Phase.PLAYING) {
            startFailed();
        } else if (message instanceof LoadGame && phase != Phase.PLAYING && hasLostAllOpponents()) {
            context.finish(NO_OPPONENT);
        } else if (message instanceof LoadGame load && phase != Phase.PLAYING) {
            game = new PeerGame(context, links, player, load, server::send, this::gameEnded);
            phase = Phase.LOADING;
        } else if (message instanceof BeginGame && game != null && phase != Phase.PLAYING) {
            phase = Phase.PLAYING;
            game.begin();
        } else if (message instanceof NewPieces dealt && game != null) {
            game.piecesDealt(dealt);
        }
    }

    private void startFailed() {
        if (startCount >= MAX_STARTS) {
            context.finish("the game could not be started in " + MAX_STARTS
                    + " tries: some players cannot reach each other, or one did not load it");
        }
        context.log("the game could not be started");
        phase = Phase.WAITING;
    }

    private void handleStatusUpdate(UpdateClientStatus update) {
        PeerInfo joiner = update.joiner();
        if (update.peerId() != links.membership().peerId()) {
            if (joiner == null) {
                links.remove(update.peerId());
            } else {
                links.add(joiner, server.revision().isLegacy());
            }
        } else if (joiner == null && phase == Phase.LEAVING) {
            context.finish(failure);
        } else if (joiner == null && phase == Phase.PLAYING && closesLobby(update.status())) {
            isInLobby = false;
            requireNonNull(game).abandon();
        } else if (joiner == null) {
            context.finish(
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
        return ownStatus == Answers.Status.LEFT || context.settings().compatible();
    }

    private void gameEnded(GameOutcome result) {
        phase = Phase.LEAVING;
        failure = result.failure();
        // The C# server of 2011 crashes on GAME_END and on LEAVE_LOBBY, so a compatible peer only disconnects.
        if (isInLobby && !context.settings().compatible()) {
            server.send(result.report());
            server.send(new LeaveLobby());
            context.after(LEAVE_TIMEOUT, () -> context.finish(failure));
        } else {
            context.finish(failure);
        }
    }

    boolean canFinishWithoutServer() {
        return game != null && phase.compareTo(Phase.PLAYING) >= 0 && game.hasStopped();
    }

    @Override
    public void received(LobbyMember author, Decoded signed, boolean isRelayed) {
        if (signed.message() instanceof ChatSend chat) {
            player.chatReceived(context, author.name(), chat);
            if (game != null) {
                game.relayChat(author, signed.frame());
            }
        } else if (signed.message() instanceof Round round && game != null) {
            game.roundReceived(round, signed, author, isRelayed);
        }
    }

    @Override
    public void lost(LobbyMember member) {
        if (game != null) {
            game.lost(member);
        }
    }

    @Override
    public @Nullable LobbyMember player(int peerId) {
        return game != null && phase == Phase.PLAYING ? game.player(peerId) : null;
    }
}

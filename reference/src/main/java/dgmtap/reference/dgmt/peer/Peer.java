package dgmtap.reference.dgmt.peer;

import dgmtap.reference.BotObserver;
import dgmtap.reference.dgmt.peer.bot.BotPlayer;
import dgmtap.reference.dgmt.peer.context.PeerContext;
import dgmtap.reference.dgmt.peer.context.PeerSettings;
import dgmtap.reference.dgmt.peer.context.SigningKeySource;
import dgmtap.reference.dgmt.peer.game.LocalPlayer;
import dgmtap.reference.host.Host;
import java.security.SecureRandom;

/**
 * The reference peer: one player, from its hello to the end of one game. Call its methods on the host's thread.
 *
 * <p>It goes through these stages, each of which creates the next: {@link ServerConnection} logs in, {@link
 * LobbySearch} creates or joins the lobby, {@link LobbySession} waits there for the game, and {@code PeerGame} plays
 * it.
 */
public final class Peer {
    /** The failure that the observer gets after {@link #stop}. */
    public static final String STOPPED = "it was stopped";

    private final PeerContext context;
    private final ServerConnection server;

    /** A peer that the bot plays. */
    public Peer(Host host, PeerSettings settings, SecureRandom random, BotObserver observer) {
        this(host, settings, random, observer, new BotPlayer(), SigningKeySource.GENERATED);
    }

    /** A peer that a person plays. */
    public Peer(Host host, PeerSettings settings, SecureRandom random, BotObserver observer, HumanPlayer player) {
        this(host, settings, random, observer, player, SigningKeySource.GENERATED);
    }

    /** A peer with any player, and with its signing key from the given source. */
    public Peer(
            Host host,
            PeerSettings settings,
            SecureRandom random,
            BotObserver observer,
            LocalPlayer player,
            SigningKeySource keys) {
        this.context = new PeerContext(host, settings, random, new BotObserver(observer.log(), failure -> {
            closeConnections();
            observer.finished().accept(failure);
        }));
        this.server = new ServerConnection(context, player, keys);
    }

    /** Connects to the server, and returns at once. */
    public void start() {
        server.connect();
    }

    /** Closes every connection without sending anything more. Does nothing if the peer has finished. */
    public void stop() {
        context.finish(STOPPED);
    }

    private void closeConnections() {
        server.close();
    }
}

package dgmtap.reference.dgmt.peer;

import dgmtap.reference.BotObserver;
import dgmtap.reference.dgmt.peer.context.PeerSettings;
import dgmtap.reference.host.Host;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One player, from its hello to the end of one game. */
public final class Peer {
    /** The failure of a peer that was told to stop. */
    public static final String STOPPED = "it was stopped";

    final Host host;
    final PeerSettings settings;
    final SecureRandom random;
    /** Null for a bot. */
    final @Nullable HumanPlayer person;

    private final BotObserver observer;
    private final ServerConversation server;
    private boolean finished;

    public Peer(Host host, PeerSettings settings, SecureRandom random, BotObserver observer) {
        this(host, settings, random, observer, null);
    }

    public Peer(
            Host host, PeerSettings settings, SecureRandom random, BotObserver observer, @Nullable HumanPlayer person) {
        this.person = person;
        this.host = host;
        this.settings = settings;
        this.random = random;
        this.observer = observer;
        this.server = new ServerConversation(this);
    }

    public void start() {
        server.connect();
    }

    /** Closes every connection without a word. */
    public void stop() {
        finish(STOPPED);
    }

    void log(String line) {
        observer.log().accept(line);
    }

    /** A timer that does nothing once the peer has finished. */
    Host.Cancellable after(Duration delay, Runnable action) {
        return host.after(delay, () -> {
            if (!finished) {
                action.run();
            }
        });
    }

    boolean hasPassed(Duration time, Duration since) {
        return host.now().minus(since).compareTo(time) >= 0;
    }

    void finish(@Nullable String failure) {
        if (!finished) {
            finished = true;
            server.close();
            observer.finished().accept(Optional.ofNullable(failure));
        }
    }
}

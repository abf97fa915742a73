package dgmtap.reference.dgmt.peer.context;

import dgmtap.reference.BotObserver;
import dgmtap.reference.host.Host;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The settings, clock, randomness and log of one peer, and the way to end it. Use it on the host's thread only. */
public final class PeerContext {
    private final Host host;
    private final PeerSettings settings;
    private final SecureRandom random;
    private final BotObserver observer;
    private boolean isFinished;

    public PeerContext(Host host, PeerSettings settings, SecureRandom random, BotObserver observer) {
        this.host = host;
        this.settings = settings;
        this.random = random;
        this.observer = observer;
    }

    public Host host() {
        return host;
    }

    public PeerSettings settings() {
        return settings;
    }

    public SecureRandom random() {
        return random;
    }

    public void log(String line) {
        observer.log().accept(line);
    }

    public Duration now() {
        return host.now();
    }

    /** Whether at least {@code time} has passed since {@link #now} returned {@code since}. */
    public boolean hasPassed(Duration time, Duration since) {
        return host.hasPassed(time, since);
    }

    /** Runs an action after a delay, unless the peer has finished by then. */
    public Host.Cancellable after(Duration delay, Runnable action) {
        return host.after(delay, () -> {
            if (!isFinished) {
                action.run();
            }
        });
    }

    /**
     * Ends the peer and tells its observer. Later calls do nothing.
     *
     * @param failure null if a game was played to its end
     */
    public void finish(@Nullable String failure) {
        if (!isFinished) {
            isFinished = true;
            observer.finished().accept(Optional.ofNullable(failure));
        }
    }
}

package dgmtap.reference.simple;

import static java.util.Objects.requireNonNull;

import dgmtap.net.SocketErrors;
import dgmtap.reference.BotObserver;
import dgmtap.reference.BotPlan;
import dgmtap.reference.host.Host;
import dgmtap.simple.Origin;
import dgmtap.simple.Reading;
import dgmtap.simple.SimpleProtocol;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The base of a bot for a {@link SimpleProtocol}. It connects, retries while the server is not up yet, fails if the
 * server falls silent, and reports its end once. All methods are called on the host's thread.
 */
public abstract class SimpleBot implements SimpleLink.Receiver {
    private static final int CONNECT_ATTEMPTS = 10;
    private static final Duration CONNECT_INTERVAL = Duration.ofMillis(500);
    private static final Duration SILENCE_TIMEOUT = Duration.ofMinutes(10);

    protected final Host host;
    protected final BotPlan plan;
    /** Whether to also make lawful requests that the server must refuse, so that a capture shows each refusal. */
    protected final boolean provokesRefusals;

    private final SimpleProtocol protocol;
    private final BotObserver observer;
    private Host.Cancellable timeout = Host.Cancellable.NOTHING;
    private @Nullable SimpleLink link;
    private int attemptCount;
    private boolean isFinished;

    protected SimpleBot(
            Host host, SimpleProtocol protocol, BotPlan plan, boolean provokesRefusals, BotObserver observer) {
        this.host = host;
        this.protocol = protocol;
        this.plan = plan;
        this.provokesRefusals = provokesRefusals;
        this.observer = observer;
    }

    /** Starts the bot, and returns at once. */
    public final void connect() {
        attemptCount++;
        link = new SimpleLink(protocol, Origin.SERVER, this);
        host.connect(plan.server(), link);
        restartTimeout();
    }

    /** Takes each message from the server. One that does not decode ends the bot, and does not get here. */
    protected abstract void handle(Reading message);

    /** Called when the bot finishes, to close what it has opened besides its link. */
    protected void release() {}

    @Override
    public final void received(Reading message) {
        restartTimeout();
        if (message.isUnderstood()) {
            handle(message);
        } else {
            finish("the server's " + message.type() + " does not decode");
        }
    }

    private void restartTimeout() {
        timeout.cancel();
        timeout = host.after(SILENCE_TIMEOUT, () -> finish("the server has fallen silent"));
    }

    @Override
    public final void lost(String reason) {
        if (!link().wasOpened() && attemptCount < CONNECT_ATTEMPTS && reason.equals(SocketErrors.REFUSED)) {
            after(CONNECT_INTERVAL, this::connect);
        } else {
            finish((link().wasOpened() ? "lost the server: " : "cannot connect to " + plan.server() + ": ") + reason);
        }
    }

    protected final SimpleLink link() {
        return requireNonNull(link);
    }

    protected final void log(String line) {
        observer.log().accept(line);
    }

    /** Runs an action after a delay, unless the bot has finished by then. */
    protected final void after(Duration delay, Runnable action) {
        host.after(delay, () -> {
            if (!isFinished) {
                action.run();
            }
        });
    }

    /** Closes everything and tells the observer. The failure is null after a game that was played to its end. */
    protected final void finish(@Nullable String failure) {
        if (!isFinished) {
            isFinished = true;
            timeout.cancel();
            link().close();
            release();
            observer.finished().accept(Optional.ofNullable(failure));
        }
    }
}

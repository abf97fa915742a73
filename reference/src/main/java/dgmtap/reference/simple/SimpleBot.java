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

/** What the bots share: dialling a server that may not be up yet, and finishing once. */
public abstract class SimpleBot implements SimpleLink.Receiver {
    private static final int CONNECT_ATTEMPTS = 10;
    private static final Duration CONNECT_INTERVAL = Duration.ofMillis(500);
    private static final Duration LONGEST_SILENCE = Duration.ofMinutes(10);

    protected final Host host;
    protected final BotPlan plan;
    /** Whether to also make lawful requests that the server must refuse, so that a capture shows each refusal. */
    protected final boolean provokesRefusals;

    private final SimpleProtocol protocol;
    private final BotObserver observer;
    private Host.Cancellable deadline = Host.Cancellable.NOTHING;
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

    public final void connect() {
        attemptCount++;
        link = new SimpleLink(protocol, Origin.SERVER, this);
        host.connect(plan.server(), link);
        expectNews();
    }

    protected abstract void handle(Reading message);

    /** Closes whatever it has opened besides its link. */
    protected void release() {}

    @Override
    public final void take(Reading message) {
        expectNews();
        if (message.isUnderstood()) {
            handle(message);
        } else {
            finish("the server's " + message.type() + " does not decode");
        }
    }

    private void expectNews() {
        deadline.cancel();
        deadline = host.after(LONGEST_SILENCE, () -> finish("the server has fallen silent"));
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

    protected final void after(Duration delay, Runnable action) {
        host.after(delay, () -> {
            if (!isFinished) {
                action.run();
            }
        });
    }

    protected final void finish(@Nullable String failure) {
        if (!isFinished) {
            isFinished = true;
            deadline.cancel();
            link().close();
            release();
            observer.finished().accept(Optional.ofNullable(failure));
        }
    }
}

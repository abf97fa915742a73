package dgmtap.proxy.pipeline;

import dgmtap.protocol.Protocol;
import dgmtap.status.ConnectionStatus;
import dgmtap.stream.Connection;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;

/** Asks the analysis how connections stand, and keeps an analysis that is slow or stuck from holding traffic up. */
final class StatusQueries {
    private static final Duration TIMEOUT = Duration.ofSeconds(3);

    private final ProxyCommands commands;
    /** Whether a query has timed out, and none has been answered in time since. */
    private boolean isAnalysisBehind;

    StatusQueries(ProxyCommands commands) {
        this.commands = commands;
    }

    /** The receiver is called exactly once. It gets no status after a timeout, and at once while the analysis lags. */
    void query(Protocol protocol, Connection connection, Consumer<Optional<ConnectionStatus>> receiver) {
        Query query = new Query(receiver);
        if (isAnalysisBehind) {
            query.finish(Optional.empty());
        } else {
            query.cancelTimeout = commands.after(TIMEOUT, query::timeOut);
        }
        commands.queryStatus(protocol, connection, query::answer);
    }

    private final class Query {
        private final Consumer<Optional<ConnectionStatus>> receiver;
        private final long startNanos = commands.now().nanos();
        private Runnable cancelTimeout = () -> {};
        private boolean isFinished;

        Query(Consumer<Optional<ConnectionStatus>> receiver) {
            this.receiver = receiver;
        }

        void answer(Optional<ConnectionStatus> status) {
            if (commands.now().nanos() - startNanos < TIMEOUT.toNanos()) {
                isAnalysisBehind = false;
            }
            cancelTimeout.run();
            finish(status);
        }

        void timeOut() {
            if (!isAnalysisBehind) {
                commands.log("the checks are more than " + TIMEOUT.toSeconds() + " s behind; until they catch up, new"
                        + " UDP traffic bypasses the proxy, and faults may not know the players' names");
            }
            isAnalysisBehind = true;
            finish(Optional.empty());
        }

        void finish(Optional<ConnectionStatus> status) {
            if (!isFinished) {
                isFinished = true;
                receiver.accept(status);
            }
        }
    }
}

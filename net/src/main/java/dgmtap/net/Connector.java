package dgmtap.net;

import static java.util.Objects.requireNonNull;

import io.netty.channel.EventLoop;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Makes outgoing TCP connections. It tries each address of the remote host in turn. If all fail, it looks the host's
 * name up again and tries the addresses that are new.
 */
public final class Connector {
    private final EventLoop loop;
    private final Duration timeout;
    private final NetworkWarnings warnings;

    /** Follows one attempt to connect, on the loop's thread. Exactly one of its outcomes is called. */
    public interface Handler {
        /** The channel reads nothing until its {@code autoRead} is turned on. */
        void connected(SocketChannel channel);

        /** The reason is that of the first address that failed, such as "connection refused". */
        void failed(String reason);

        /** This process can open no more sockets. The loop has warned the user of that already. */
        default void outOfSockets(String reason) {
            failed(reason);
        }

        /** Why this address must not be tried, if it must not. */
        default Optional<String> objection(InetSocketAddress address) {
            return Optional.empty();
        }
    }

    Connector(EventLoop loop, Duration timeout, NetworkWarnings warnings) {
        this.loop = loop;
        this.timeout = timeout;
        this.warnings = warnings;
    }

    /** Any thread may call this. On the loop's thread, it returns before the handler is called. */
    public void connect(RemoteAddress remote, Handler handler) {
        loop.execute(new Attempt(remote, handler)::tryNextAddress);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Neither closing nor looking up completes with an exception.
    private final class Attempt {
        private final RemoteAddress remote;
        private final Handler handler;
        private final Set<InetSocketAddress> tried = new HashSet<>();
        private @Nullable String firstFailure;
        private boolean hasResolvedAgain;

        Attempt(RemoteAddress remote, Handler handler) {
            this.remote = remote;
            this.handler = handler;
        }

        void tryNextAddress() {
            for (InetSocketAddress address : remote.addresses()) {
                if (tried.add(address)) {
                    handler.objection(address).ifPresentOrElse(this::addressFailed, () -> connectTo(address));
                    return;
                }
            }
            if (hasResolvedAgain) {
                handler.failed(requireNonNull(firstFailure));
            } else {
                hasResolvedAgain = true;
                remote.resolveAgain().thenRunAsync(this::tryNextAddress, loop);
            }
        }

        private void connectTo(InetSocketAddress address) {
            NioSocketChannel channel;
            try {
                channel = new NioSocketChannel(java.nio.channels.SocketChannel.open());
            } catch (IOException e) {
                warnings.noMoreSockets(e);
                handler.outOfSockets(SocketErrors.describe(e));
                return;
            }
            channel.config().setAutoRead(false).setConnectTimeoutMillis((int) timeout.toMillis());
            loop.register(channel);
            channel.connect(address).addListener(attempt -> {
                if (attempt.isSuccess()) {
                    remote.prefer(address);
                    handler.connected(channel);
                } else {
                    channel.close();
                    addressFailed(SocketErrors.describe(attempt.cause()));
                }
            });
        }

        private void addressFailed(String reason) {
            if (firstFailure == null) {
                firstFailure = reason;
            }
            if (!loop.isShuttingDown()) {
                tryNextAddress();
            }
        }
    }
}

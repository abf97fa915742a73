package dgmtap.net;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.util.NetUtil;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetSocketAddress;
import java.net.NoRouteToHostException;
import java.net.StandardProtocolFamily;
import java.nio.channels.ServerSocketChannel;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * One thread that carries sockets and timers. Every callback runs on that thread.
 *
 * <p>Sockets are bound before the method that asks for them returns, so that a caller on the loop's own thread learns
 * the port without waiting.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A failure to register or to close shows as a closed channel.
public final class SocketLoop implements AutoCloseable {
    /** A listener that cannot accept would be reported as ready again at once, and keep the thread busy. */
    private static final Duration PAUSE_AFTER_FAILED_ACCEPT = Duration.ofSeconds(1);

    private final EventLoopGroup group;
    private final EventLoop loop;
    private final NetworkWarnings warnings;

    /** A TCP port that accepts connections until {@code stop} is run. Accepted connections stay open after that. */
    public record Listener(InetSocketAddress address, Runnable stop) {}

    /** @param warnings takes a line about each kind of trouble with the network; it must not block */
    public SocketLoop(String threadName, Consumer<String> warnings) {
        NettyLog.install();
        this.warnings = new NetworkWarnings(warnings);
        this.group = new MultiThreadIoEventLoopGroup(
                1, new DefaultThreadFactory(threadName, true), NioIoHandler.newFactory());
        this.loop = group.next();
        loop.execute(() -> NettyLog.sendThisThreadsTo(this.warnings));
    }

    /** For running tasks on the loop's thread, from any thread. */
    public EventLoop executor() {
        return loop;
    }

    /** Runs the action after the delay, unless the result is run first, which cancels it. */
    public Runnable after(Duration delay, Runnable action) {
        Future<?> scheduled = loop.schedule(action, delay.toNanos(), TimeUnit.NANOSECONDS);
        return () -> scheduled.cancel(false);
    }

    /**
     * Listens for TCP connections. Port 0 means any free port.
     *
     * @param accepted takes each connection, which reads nothing until its {@code autoRead} is turned on
     * @throws IOException if the address cannot be bound
     */
    public Listener listen(InetSocketAddress local, Consumer<SocketChannel> accepted) throws IOException {
        ServerSocketChannel socket = ServerSocketChannel.open(familyOf(local));
        try {
            socket.bind(local, NetUtil.SOMAXCONN);
        } catch (IOException e) {
            socket.close();
            throw e;
        }
        InetSocketAddress bound = (InetSocketAddress) socket.getLocalAddress();
        NioServerSocketChannel channel = new NioServerSocketChannel(socket);
        channel.pipeline().addLast(new Acceptor(accepted));
        loop.register(channel);
        return new Listener(bound, channel::close);
    }

    /**
     * Opens a UDP socket. Port 0 means any free port.
     *
     * @param receiver takes the source and the payload of each datagram
     * @throws IOException if the address cannot be bound
     */
    public UdpSocket bindUdp(InetSocketAddress local, BiConsumer<InetSocketAddress, byte[]> receiver)
            throws IOException {
        return UdpSocket.bound(loop, local, receiver);
    }

    /**
     * Opens a UDP socket on a free port, which exchanges datagrams with {@code remote} alone.
     *
     * @param whenRefused is run when an ICMP message says that nothing listens there
     * @throws NoRouteToHostException if this host cannot send to that address
     * @throws IOException if the system gives no more sockets
     */
    public UdpSocket connectUdp(InetSocketAddress remote, Consumer<byte[]> receiver, Runnable whenRefused)
            throws IOException {
        return UdpSocket.connected(loop, remote, receiver, whenRefused);
    }

    /** Makes outgoing connections, and gives each address this long to answer. */
    public Connector newConnector(Duration timeout) {
        return new Connector(loop, timeout, warnings);
    }

    static StandardProtocolFamily familyOf(InetSocketAddress address) {
        return address.getAddress() instanceof Inet4Address
                ? StandardProtocolFamily.INET
                : StandardProtocolFamily.INET6;
    }

    /** Closes every socket, and waits for the thread to end. It must be called on another thread. */
    @Override
    public void close() {
        group.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
    }

    private final class Acceptor extends ChannelInboundHandlerAdapter {
        private final Consumer<SocketChannel> accepted;

        Acceptor(Consumer<SocketChannel> accepted) {
            this.accepted = accepted;
        }

        @Override
        public void channelRead(ChannelHandlerContext context, Object message) {
            SocketChannel connection = (SocketChannel) message;
            connection.config().setAutoRead(false);
            loop.register(connection).addListener(registered -> {
                if (registered.isSuccess()) {
                    accepted.accept(connection);
                }
            });
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            warnings.noMoreSockets(cause);
            context.channel().config().setAutoRead(false);
            after(PAUSE_AFTER_FAILED_ACCEPT, () -> context.channel().config().setAutoRead(true));
        }
    }
}

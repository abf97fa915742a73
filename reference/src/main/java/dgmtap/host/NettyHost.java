package dgmtap.host;

import dgmtap.bytes.Bytes;
import dgmtap.stream.Endpoint;
import io.netty.bootstrap.Bootstrap;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.group.ChannelGroup;
import io.netty.channel.group.DefaultChannelGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.util.NetUtil;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.nio.channels.DatagramChannel;
import java.nio.channels.ServerSocketChannel;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** The real world: one event loop, and a few threads for slow work. */
public final class NettyHost implements Host, AutoCloseable {
    /** Each password hash takes 19 MiB while it runs. */
    private static final int WORKERS = 2;

    private static final int CONNECT_TIMEOUT_MILLIS = 5000;

    private final EventLoopGroup group =
            new MultiThreadIoEventLoopGroup(1, new DefaultThreadFactory("host", true), NioIoHandler.newFactory());
    private final EventLoop loop = group.next();
    private final ExecutorService workers =
            Executors.newFixedThreadPool(WORKERS, new DefaultThreadFactory("worker", true));
    private final ChannelGroup connections = new DefaultChannelGroup(loop);
    private final Consumer<RuntimeException> bugs;
    private final long origin = System.nanoTime();

    /** An exception from the logic is a bug in it. It is handed to {@code bugs}, and the host runs on. */
    public NettyHost(Consumer<RuntimeException> bugs) {
        this.bugs = bugs;
    }

    /** Runs something on the host's thread, from any other, and waits for its result. */
    public <T> T call(Callable<T> task) throws IOException {
        io.netty.util.concurrent.Future<T> result = loop.submit(task).awaitUninterruptibly();
        if (result.cause() instanceof IOException failure) {
            throw failure;
        }
        return result.syncUninterruptibly().getNow();
    }

    /** Runs something on the host's thread, from any other, and waits for it. */
    public void run(Runnable task) {
        loop.submit(task).syncUninterruptibly();
    }

    @Override
    public Duration now() {
        return Duration.ofNanos(System.nanoTime() - origin);
    }

    @Override
    public Cancellable after(Duration delay, Runnable action) {
        Future<?> scheduled = loop.schedule(() -> guard(action), delay.toNanos(), TimeUnit.NANOSECONDS);
        return () -> scheduled.cancel(false);
    }

    @Override
    public <T> void offload(Supplier<T> work, Consumer<T> whenDone) {
        workers.execute(() -> guard(() -> {
            T result = work.get();
            if (!loop.isShuttingDown()) {
                loop.execute(() -> guard(() -> whenDone.accept(result)));
            }
        }));
    }

    @Override
    public Listening listen(Endpoint local, Supplier<LinkHandler> handlers) throws IOException {
        // Bound by hand, since the caller is on the event loop and so cannot wait for Netty to do it.
        ServerSocketChannel socket = ServerSocketChannel.open(family(local));
        try {
            socket.bind(local.toSocketAddress(), NetUtil.SOMAXCONN);
        } catch (IOException e) {
            socket.close();
            throw e;
        }
        ChannelFuture registered = new ServerBootstrap()
                .group(group)
                .channelFactory(() -> new NioServerSocketChannel(socket))
                .childHandler(initialiser(handlers))
                .register();
        return new Listening(
                Endpoint.of((InetSocketAddress) socket.getLocalAddress()),
                () -> NettyLink.closeNow(registered.channel()));
    }

    private static StandardProtocolFamily family(Endpoint local) {
        return local.address().size() == 4 ? StandardProtocolFamily.INET : StandardProtocolFamily.INET6;
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // A datagram that cannot be sent is lost, as any may be.
    public Mailbox bind(Endpoint local, BiConsumer<Endpoint, Bytes> receiver) throws IOException {
        DatagramChannel socket = DatagramChannel.open(family(local));
        try {
            socket.bind(local.toSocketAddress());
        } catch (IOException e) {
            socket.close();
            throw e;
        }
        NioDatagramChannel channel = new NioDatagramChannel(socket);
        channel.pipeline().addLast(new SimpleChannelInboundHandler<DatagramPacket>() {
            @Override
            protected void channelRead0(ChannelHandlerContext context, DatagramPacket packet) {
                guard(() -> receiver.accept(
                        Endpoint.of(packet.sender()), Bytes.wrap(ByteBufUtil.getBytes(packet.content()))));
            }
        });
        loop.register(channel);
        return new Mailbox(
                Endpoint.of((InetSocketAddress) socket.getLocalAddress()),
                (to, bytes) -> channel.writeAndFlush(
                        new DatagramPacket(Unpooled.wrappedBuffer(bytes.toArray()), to.toSocketAddress())),
                channel::close);
    }

    @Override
    public void connect(Endpoint remote, LinkHandler handler) {
        loop.execute(() -> new Bootstrap()
                .group(group)
                .channel(NioSocketChannel.class)
                .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, CONNECT_TIMEOUT_MILLIS)
                .handler(initialiser(() -> handler))
                .connect(remote.toSocketAddress())
                .addListener(attempt -> {
                    if (!attempt.isSuccess()) {
                        guard(() -> handler.ended(NettyLink.describe(attempt.cause())));
                    }
                }));
    }

    private ChannelInitializer<SocketChannel> initialiser(Supplier<LinkHandler> handlers) {
        return new ChannelInitializer<>() {
            @Override
            protected void initChannel(SocketChannel channel) {
                connections.add(channel);
                channel.pipeline().addLast(new NettyLink(NettyHost.this, channel, handlers.get()));
            }
        };
    }

    /** Returns whether it ran to its end. */
    boolean guard(Runnable action) {
        try {
            action.run();
            return true;
        } catch (RuntimeException e) {
            bugs.accept(e);
            return false;
        }
    }

    /** Gives links that are closing the time to do so in good order, then stops. */
    @Override
    public void close() {
        connections.newCloseFuture().awaitUninterruptibly(NettyLink.LINGER.toMillis());
        group.shutdownGracefully(0, 1, TimeUnit.SECONDS).awaitUninterruptibly();
        workers.shutdownNow();
    }
}

package dgmtap.proxy;

import dgmtap.bytes.Bytes;
import dgmtap.net.SocketErrors;
import dgmtap.proxy.pipeline.ProxiedConnection;
import dgmtap.proxy.pipeline.SocketCommands;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Side;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.channel.socket.SocketChannel;
import java.io.IOException;
import java.util.function.Consumer;

/** One TCP socket of a proxied connection. It gives the pipeline its events, and carries out the commands for it. */
@SuppressWarnings("FutureReturnValueIgnored") // A failure closes the channel, and that is an event of its own.
final class NettySocket implements SocketCommands {
    private final SocketChannel channel;
    private final Side side;
    private final Consumer<String> log;
    private final Endpoint local;
    private final Endpoint remote;

    NettySocket(SocketChannel channel, Side side, Consumer<String> log) {
        this.channel = channel;
        this.side = side;
        this.log = log;
        this.local = Endpoint.of(channel.localAddress());
        this.remote = Endpoint.of(channel.remoteAddress());
        channel.config().setTcpNoDelay(true).setAllowHalfClosure(true);
    }

    void sendEventsTo(ProxiedConnection connection) {
        channel.pipeline().addLast(new SimpleChannelInboundHandler<ByteBuf>() {
            @Override
            protected void channelRead0(ChannelHandlerContext context, ByteBuf buffer) {
                connection.received(side, Bytes.wrap(ByteBufUtil.getBytes(buffer)));
            }

            @Override
            public void userEventTriggered(ChannelHandlerContext context, Object event) {
                if (event instanceof ChannelInputShutdownEvent) {
                    connection.inputClosed(side);
                }
            }

            @Override
            public void channelInactive(ChannelHandlerContext context) {
                connection.socketClosed(side);
            }

            @Override
            public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
                if (cause instanceof IOException) {
                    connection.socketFailed(side, SocketErrors.describe(cause));
                } else {
                    connection.close();
                    log.accept(SocketErrors.describeBug(cause));
                }
            }
        });
    }

    @Override
    public Endpoint local() {
        return local;
    }

    @Override
    public Endpoint remote() {
        return remote;
    }

    @Override
    public void forward(Bytes bytes, Runnable whenSent) {
        channel.writeAndFlush(Unpooled.wrappedBuffer(bytes.toArray())).addListener(written -> whenSent.run());
    }

    @Override
    public void setReading(boolean reading) {
        channel.config().setAutoRead(reading);
    }

    @Override
    public void closeOutput(Runnable whenDone) {
        channel.writeAndFlush(Unpooled.EMPTY_BUFFER).addListener(written -> {
            if (channel.isActive()) {
                channel.shutdownOutput();
            }
            whenDone.run();
        });
    }

    @Override
    public void reset() {
        if (channel.isActive()) {
            channel.config().setSoLinger(0);
        }
        channel.close();
    }

    @Override
    public void close() {
        channel.close();
    }
}

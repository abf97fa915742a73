package dgmtap.reference.host;

import dgmtap.bytes.Bytes;
import dgmtap.net.SocketErrors;
import dgmtap.stream.Endpoint;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.channel.socket.SocketChannel;
import java.time.Duration;

/** A {@link Link} on a Netty socket channel. */
@SuppressWarnings("FutureReturnValueIgnored") // A write that fails closes the channel, and that is handled.
final class NettyLink extends ChannelInboundHandlerAdapter implements Link {
    /**
     * How long a closing link keeps reading. Closing a socket with unread input resets the connection, and the other
     * side may then lose the last bytes that were sent to it.
     */
    static final Duration LINGER = Duration.ofSeconds(2);

    private static final int MAX_UNSENT_BYTES = 1 << 20;

    private final NettyHost host;
    private final SocketChannel channel;
    private final LinkHandler handler;
    private final Endpoint local;
    private final Endpoint remote;
    private boolean ended;
    private boolean closing;

    NettyLink(NettyHost host, SocketChannel channel, LinkHandler handler) {
        this.host = host;
        this.channel = channel;
        this.handler = handler;
        this.local = Endpoint.of(channel.localAddress());
        this.remote = Endpoint.of(channel.remoteAddress());
        channel.config()
                .setTcpNoDelay(true)
                .setAllowHalfClosure(true)
                .setWriteBufferWaterMark(new WriteBufferWaterMark(MAX_UNSENT_BYTES, MAX_UNSENT_BYTES));
    }

    /** Tells the handler that the link is open, and starts to read. */
    void start() {
        channel.pipeline().addLast(this);
        setReading(true);
        deliver(() -> handler.opened(this));
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object message) {
        ByteBuf buffer = (ByteBuf) message;
        Bytes bytes = Bytes.wrap(ByteBufUtil.getBytes(buffer));
        buffer.release();
        if (!closing && !ended) {
            deliver(() -> handler.received(bytes));
        }
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (event instanceof ChannelInputShutdownEvent && closing) {
            closeOnceSent();
        } else if (event instanceof ChannelInputShutdownEvent) {
            end("it closed the connection");
        }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        end("it closed the connection");
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        abort(SocketErrors.describe(cause));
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
    public void send(Bytes bytes) {
        if (channel.isWritable()) {
            channel.writeAndFlush(Unpooled.wrappedBuffer(bytes.toArray()))
                    .addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
        } else if (channel.isActive()) {
            abort("it does not read what it is sent");
        }
    }

    @Override
    public void setReading(boolean reading) {
        channel.config().setAutoRead(reading || closing);
    }

    @Override
    public void close() {
        closing = true;
        setReading(true);
        closeOnceSent();
        Host.Cancellable deadline = host.after(LINGER, channel::close);
        channel.closeFuture().addListener(closed -> deadline.cancel());
    }

    private void closeOnceSent() {
        channel.writeAndFlush(Unpooled.EMPTY_BUFFER).addListener(sent -> {
            if (channel.isInputShutdown()) {
                channel.close();
            } else {
                channel.shutdownOutput();
            }
        });
    }

    private void deliver(Runnable event) {
        if (!host.runReportingBugs(event)) {
            abort("it met a bug in dgmtap");
        }
    }

    private void abort(String reason) {
        end(reason);
        channel.close();
    }

    /** Tells the handler in a later task, since the handler's own call of {@link #send} can be what ends the link. */
    private void end(String reason) {
        if (!ended && !channel.eventLoop().isShuttingDown()) {
            ended = true;
            host.after(Duration.ZERO, () -> {
                if (!closing) {
                    handler.ended(reason);
                }
            });
        }
    }
}

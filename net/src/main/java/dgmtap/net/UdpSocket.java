package dgmtap.net;

import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.EventLoop;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.socket.nio.NioDatagramChannel;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.channels.DatagramChannel;
import java.util.function.BiConsumer;

/** A bound UDP socket of a {@link SocketLoop}. */
@SuppressWarnings("FutureReturnValueIgnored") // A datagram that cannot be sent is lost, as any may be.
public final class UdpSocket {
    private static final int MAX_DATAGRAM_BYTES = 65_535;

    private final NioDatagramChannel channel;
    private final InetSocketAddress address;

    UdpSocket(EventLoop loop, InetSocketAddress local, BiConsumer<InetSocketAddress, byte[]> receiver)
            throws IOException {
        DatagramChannel socket = bind(local);
        address = (InetSocketAddress) socket.getLocalAddress();
        channel = new NioDatagramChannel(socket);
        channel.config().setRecvByteBufAllocator(new FixedRecvByteBufAllocator(MAX_DATAGRAM_BYTES));
        channel.pipeline().addLast(new SimpleChannelInboundHandler<DatagramPacket>() {
            @Override
            protected void channelRead0(ChannelHandlerContext context, DatagramPacket packet) {
                receiver.accept(packet.sender(), ByteBufUtil.getBytes(packet.content()));
            }
        });
        loop.register(channel);
    }

    /** A UDP port that is free on this address at the moment. */
    public static int findFreePort(InetAddress address) throws IOException {
        try (DatagramChannel socket = bind(new InetSocketAddress(address, 0))) {
            return ((InetSocketAddress) socket.getLocalAddress()).getPort();
        }
    }

    private static DatagramChannel bind(InetSocketAddress local) throws IOException {
        DatagramChannel socket = DatagramChannel.open(SocketLoop.familyOf(local));
        try {
            return socket.bind(local);
        } catch (IOException e) {
            socket.close();
            throw e;
        }
    }

    public InetSocketAddress address() {
        return address;
    }

    /** Returns false, and drops the datagram, if too many earlier ones are still unsent. */
    public boolean send(InetSocketAddress destination, byte[] payload) {
        boolean hasRoom = channel.isWritable();
        if (hasRoom) {
            channel.writeAndFlush(new DatagramPacket(Unpooled.wrappedBuffer(payload), destination));
        }
        return hasRoom;
    }

    public void close() {
        channel.close();
    }
}

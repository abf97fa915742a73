package dgmtap.net;

import io.netty.buffer.ByteBufUtil;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.EventLoop;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.socket.nio.NioDatagramChannel;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NoRouteToHostException;
import java.net.PortUnreachableException;
import java.net.SocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.UnsupportedAddressTypeException;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** A bound UDP socket of a {@link SocketLoop}. It queues nothing: only the system's buffers hold datagrams. */
@SuppressWarnings("FutureReturnValueIgnored") // A failure to register or to close shows as a closed channel.
public final class UdpSocket {
    private static final int MAX_DATAGRAM_BYTES = 65_535;
    /** Room for a burst that comes while the loop is busy. The system may grant less. */
    private static final int RECEIVE_BUFFER_BYTES = 4 << 20;

    private final DatagramChannel socket;
    private final NioDatagramChannel channel;
    private final InetSocketAddress address;
    private final Runnable whenRefused;

    private UdpSocket(
            EventLoop loop,
            DatagramChannel socket,
            BiConsumer<InetSocketAddress, byte[]> receiver,
            Runnable whenRefused)
            throws IOException {
        this.socket = socket;
        this.whenRefused = whenRefused;
        address = (InetSocketAddress) socket.getLocalAddress();
        channel = new NioDatagramChannel(socket);
        channel.config().setRecvByteBufAllocator(new FixedRecvByteBufAllocator(MAX_DATAGRAM_BYTES));
        channel.pipeline().addLast(new SimpleChannelInboundHandler<DatagramPacket>() {
            @Override
            protected void channelRead0(ChannelHandlerContext context, DatagramPacket packet) {
                receiver.accept(packet.sender(), ByteBufUtil.getBytes(packet.content()));
            }

            @Override
            public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
                if (cause instanceof PortUnreachableException) {
                    whenRefused.run();
                } else {
                    context.fireExceptionCaught(cause);
                }
            }
        });
        loop.register(channel);
    }

    static UdpSocket bound(EventLoop loop, InetSocketAddress local, BiConsumer<InetSocketAddress, byte[]> receiver)
            throws IOException {
        DatagramChannel socket = bind(local);
        socket.setOption(StandardSocketOptions.SO_RCVBUF, RECEIVE_BUFFER_BYTES);
        return new UdpSocket(loop, socket, receiver, () -> {});
    }

    static UdpSocket connected(
            EventLoop loop, InetSocketAddress remote, Consumer<byte[]> receiver, Runnable whenRefused)
            throws IOException {
        DatagramChannel socket = connect(remote);
        if (socket.getLocalAddress().equals(socket.getRemoteAddress())) {
            // The server's port was free, and the system chose it. The socket would take its own datagrams for replies.
            try (DatagramChannel looped = socket) {
                socket = connect((InetSocketAddress) looped.getRemoteAddress());
            }
        }
        SocketAddress peer = socket.getRemoteAddress();
        BiConsumer<InetSocketAddress, byte[]> fromPeerOnly = (source, payload) -> {
            if (source.equals(peer)) {
                receiver.accept(payload);
            }
        };
        return new UdpSocket(loop, socket, fromPeerOnly, whenRefused);
    }

    private static DatagramChannel connect(InetSocketAddress remote) throws IOException {
        DatagramChannel socket = DatagramChannel.open(SocketLoop.familyOf(remote));
        try {
            return socket.connect(remote);
        } catch (IOException e) {
            socket.close();
            throw (IOException) new NoRouteToHostException(SocketErrors.describe(e)).initCause(e);
        }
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

    /**
     * Returns false if the system did not take the datagram: its buffer is full, the datagram is too large, there is no
     * route, or the socket is closed. Netty is bypassed, because it would discard an empty datagram.
     */
    public boolean send(InetSocketAddress destination, byte[] payload) {
        try {
            if (payload.length == 0 && socket.isConnected()) {
                // Java sends no empty datagram on a connected socket. Connecting again would discard a quick reply, so
                // the socket goes without ICMP errors from here on.
                socket.disconnect();
            }
            try {
                return socket.send(ByteBuffer.wrap(payload), destination) == payload.length;
            } catch (PortUnreachableException aboutAnEarlierDatagram) {
                channel.eventLoop().execute(whenRefused);
                return socket.send(ByteBuffer.wrap(payload), destination) == payload.length;
            }
        } catch (IOException | UnsupportedAddressTypeException e) {
            return false;
        }
    }

    public void close() {
        channel.close();
    }
}

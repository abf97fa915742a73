package dgmtap.proxy;

import static java.util.Objects.requireNonNull;

import dgmtap.bytes.Bytes;
import dgmtap.live.WallClock;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Side;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DatagramPacket;
import io.netty.channel.socket.nio.NioDatagramChannel;
import java.io.IOException;
import java.net.BindException;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.nio.channels.DatagramChannel;
import java.util.EnumMap;
import java.util.Map;

/**
 * Carries the UDP of one client. The server names a port, and takes the proxy for the client; so the proxy binds that
 * port, and tells the client another.
 *
 * <pre>
 * server ──► proxy, at the named port ──► client, at the told port
 * </pre>
 *
 * A server that means its own port is served too, where that can be told: it holds the port on this host, or the
 * client is on another and sends first.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A datagram that cannot be sent is lost, as any may be.
final class DatagramRelay {
    private static final int MAX_DATAGRAM_BYTES = 65_507;

    final int namedPort;
    final int toldPort;

    private final Bridge bridge;
    private final Map<Side, NioDatagramChannel> sockets = new EnumMap<>(Side.class);
    /** Where each side was last heard from, or else is expected. */
    private final Map<Side, Endpoint> ends = new EnumMap<>(Side.class);

    DatagramRelay(Bridge bridge, int namedPort) throws IOException {
        this.bridge = bridge;
        this.namedPort = namedPort;
        Endpoint towardsServer = bridge.localAddress(Side.ACCEPTOR);
        Endpoint towardsClient = bridge.localAddress(Side.INITIATOR).withPort(0);
        boolean serverHasPort = false;
        try {
            open(Side.ACCEPTOR, towardsServer.withPort(namedPort));
        } catch (BindException isTaken) {
            serverHasPort = true;
            open(Side.ACCEPTOR, towardsServer.withPort(0));
        }
        int ownPort = open(Side.INITIATOR, towardsClient);
        boolean sharesHost = towardsClient.address().equals(bridge.callerAddress.address());
        this.toldPort = sharesHost && !serverHasPort ? freePort(towardsClient) : ownPort;
        ends.put(Side.ACCEPTOR, bridge.target.withPort(namedPort));
        ends.put(Side.INITIATOR, bridge.callerAddress.withPort(toldPort));
    }

    private static DatagramChannel bind(Endpoint local) throws IOException {
        DatagramChannel socket = DatagramChannel.open(
                local.address().size() == 4 ? StandardProtocolFamily.INET : StandardProtocolFamily.INET6);
        try {
            return socket.bind(local.toSocketAddress());
        } catch (IOException e) {
            socket.close();
            throw e;
        }
    }

    private static int freePort(Endpoint anyPort) throws IOException {
        try (DatagramChannel probe = bind(anyPort)) {
            return ((InetSocketAddress) probe.getLocalAddress()).getPort();
        }
    }

    private int open(Side facing, Endpoint local) throws IOException {
        NioDatagramChannel channel = new NioDatagramChannel(bind(local));
        channel.config().setRecvByteBufAllocator(new FixedRecvByteBufAllocator(MAX_DATAGRAM_BYTES));
        channel.pipeline().addLast(new SimpleChannelInboundHandler<DatagramPacket>() {
            @Override
            protected void channelRead0(ChannelHandlerContext context, DatagramPacket packet) {
                pass(facing, Endpoint.of(packet.sender()), Bytes.wrap(ByteBufUtil.getBytes(packet.content())));
            }
        });
        bridge.proxy.loop.register(channel);
        sockets.put(facing, channel);
        return channel.localAddress().getPort();
    }

    /** Strangers are not relayed for. It is recorded as if no proxy were there. */
    private void pass(Side sender, Endpoint source, Bytes bytes) {
        if (!source.address().equals(bridge.connection().endpoint(sender).address())) {
            return;
        }
        ends.put(sender, source);
        Endpoint server = requireNonNull(ends.get(Side.ACCEPTOR));
        Endpoint client = requireNonNull(ends.get(Side.INITIATOR));
        NioDatagramChannel out = requireNonNull(sockets.get(sender.other()));
        if (out.isWritable() && !sender.pick(server, client).toSocketAddress().equals(out.localAddress())) {
            out.writeAndFlush(new DatagramPacket(
                    Unpooled.wrappedBuffer(bytes.toArray()),
                    sender.pick(server, client).toSocketAddress()));
            Endpoint recorded = server.port() == namedPort ? client : client.withPort(namedPort);
            bridge.proxy
                    .tap()
                    .datagram(sender.pick(recorded, server), sender.pick(server, recorded), bytes, WallClock.now());
        }
    }

    void close() {
        sockets.values().forEach(NioDatagramChannel::close);
    }
}

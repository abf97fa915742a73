package dgmtap.proxy;

import dgmtap.analysis.Analysis;
import dgmtap.analysis.AnalysisListener;
import dgmtap.bytes.Bytes;
import dgmtap.dgmt.DgmtProtocol;
import dgmtap.dgmt.check.DgmtOptions;
import dgmtap.dgmt.crypto.ServerKey;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.DgmtMessage;
import dgmtap.dgmt.wire.Revision;
import dgmtap.live.LiveAnalysis;
import dgmtap.live.Recording;
import dgmtap.net.RemoteAddress;
import dgmtap.protocol.Protocol;
import dgmtap.protocol.Transport;
import dgmtap.proxy.dgmt.DgmtRewriterFactory;
import dgmtap.proxy.pipeline.PipelineSettings;
import dgmtap.stream.Endpoint;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/** A proxy between two sockets that a test holds, with the analysis of what passes. */
final class ProxyOnSockets implements AutoCloseable {
    static final List<Protocol> PROTOCOLS = List.of(new DgmtProtocol(DgmtOptions.DEFAULTS));
    static final Endpoint ANY_PORT = Endpoint.parse("127.0.0.1:0");

    final ServerSocket server = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    final BlockingQueue<String> log = new LinkedBlockingQueue<>();
    final Endpoint endpoint;

    private final List<Closeable> sockets = new ArrayList<>(List.of(server));
    private final Proxy proxy;
    private final LiveAnalysis live;

    /** The two far ends of one connection. */
    record Pair(Socket client, Socket server) {}

    ProxyOnSockets() throws IOException {
        this(true, null, null);
    }

    ProxyOnSockets(boolean relaysPeers, Bytes advertised, ServerKey revealKey) throws IOException {
        proxy = new Proxy(
                new ProxySettings(
                        Transport.TCP,
                        ANY_PORT,
                        RemoteAddress.of(
                                ANY_PORT.withPort(server.getLocalPort()).toSocketAddress()),
                        new PipelineSettings(
                                PROTOCOLS,
                                Map.of(),
                                null,
                                dgmt -> new DgmtRewriterFactory(
                                        new DgmtRewriterFactory.Settings(relaysPeers, advertised, revealKey)),
                                List.of(),
                                null,
                                PipelineSettings.DEFAULT_MAX_HELD_BYTES)),
                log::add);
        endpoint = proxy.bind();
        live = new LiveAnalysis(new Analysis(PROTOCOLS, AnalysisListener.SILENT), () -> {}, new Recording(), log::add);
        proxy.start(live);
    }

    Socket dial(Endpoint target) throws IOException {
        Socket socket = new Socket(target.toSocketAddress().getAddress(), target.port());
        sockets.add(socket);
        socket.setSoTimeout(30_000);
        return socket;
    }

    Pair connect() throws IOException {
        Pair pair = new Pair(dial(endpoint), server.accept());
        sockets.add(pair.server);
        pair.server.setSoTimeout(30_000);
        return pair;
    }

    static void send(Socket socket, Bytes bytes) throws IOException {
        socket.getOutputStream().write(bytes.toArray());
    }

    static Bytes read(Socket socket, int byteCount) throws IOException {
        return Bytes.wrap(socket.getInputStream().readNBytes(byteCount));
    }

    static Bytes frame(DgmtMessage message) {
        return Codec.encode(message, Channel.SERVER, Revision.LATEST);
    }

    static DgmtMessage receive(Socket socket) throws IOException {
        Bytes header = read(socket, 6);
        return Codec.decodeLeniently(header.concat(read(socket, header.u16(4) - 6)), Channel.SERVER, Revision.LATEST)
                .message();
    }

    @Override
    public void close() throws IOException {
        proxy.close();
        live.finish().orElseThrow();
        for (Closeable socket : sockets) {
            socket.close();
        }
    }
}

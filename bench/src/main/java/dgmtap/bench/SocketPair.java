package dgmtap.bench;

import java.io.IOException;
import java.net.ServerSocket;

/** Both ends of a connection, which may pass through a proxy. */
record SocketPair(FrameSocket initiator, FrameSocket acceptor) {
    /** Connects to a port, and accepts the connection that then arrives at {@code target}. */
    static SocketPair open(int port, ServerSocket target) throws IOException {
        return new SocketPair(FrameSocket.connect(port), FrameSocket.over(target.accept()));
    }
}

package dgmtap.bench;

import static java.util.Objects.requireNonNull;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.DgmtMessage;
import dgmtap.dgmt.wire.Revision;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Arrays;

/** A blocking socket on loopback that sends and receives DGMT frames. */
record FrameSocket(Socket socket) {
    static final String HOST = "127.0.0.1";
    private static final int TIMEOUT_MILLIS = 20_000;
    private static final int SERVER_HEADER_BYTES = 6;
    private static final int PEER_HEADER_BYTES = 9;

    static ServerSocket listen() throws IOException {
        ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
        listener.setSoTimeout(TIMEOUT_MILLIS);
        return listener;
    }

    static FrameSocket connect(int port) throws IOException {
        return over(new Socket(InetAddress.getLoopbackAddress(), port));
    }

    static FrameSocket over(Socket socket) throws IOException {
        socket.setTcpNoDelay(true);
        socket.setSoTimeout(TIMEOUT_MILLIS);
        return new FrameSocket(socket);
    }

    void send(byte[] frame) throws IOException {
        socket.getOutputStream().write(frame);
    }

    void close() {
        try {
            socket.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Reads a frame, and throws unless it has exactly these bytes. */
    void expect(byte[] frame) throws IOException {
        if (!Arrays.equals(frame, socket.getInputStream().readNBytes(frame.length))) {
            throw new IOException("a frame was lost or changed");
        }
    }

    /** Sends a message, and returns the next one that {@code other} receives. That may be this socket itself. */
    DgmtMessage transfer(FrameSocket other, DgmtMessage message, Channel channel) throws IOException {
        send(Codec.encode(message, channel, Revision.LATEST).toArray());
        InputStream in = other.socket.getInputStream();
        int headerBytes = channel == Channel.SERVER ? SERVER_HEADER_BYTES : PEER_HEADER_BYTES;
        Bytes header = Bytes.wrap(in.readNBytes(headerBytes));
        if (header.size() < headerBytes) {
            throw new EOFException("the connection was closed");
        }
        Bytes frame = header.concat(Bytes.wrap(in.readNBytes(header.u16(headerBytes - 2) - headerBytes)));
        return requireNonNull(Codec.decode(frame, channel, Revision.LATEST).message());
    }
}

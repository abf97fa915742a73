package dgmtap.bench;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.crypto.SigningKey;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.ClientMessage.CreateLobby;
import dgmtap.dgmt.wire.ClientMessage.CreateUser;
import dgmtap.dgmt.wire.ClientMessage.GetLobbyList;
import dgmtap.dgmt.wire.ClientMessage.HelloFromClient;
import dgmtap.dgmt.wire.ClientMessage.Login;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.DgmtMessage;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.HelloFromServer;
import dgmtap.dgmt.wire.WireKey;
import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.security.SecureRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** A DGMT client that makes one connection, and misbehaves on it in one way. */
final class MisbehavingClient {
    private static final SecureRandom RANDOM = new SecureRandom();
    private static final WireKey KEY =
            SigningKey.generate(Revision.LATEST, RANDOM).publicKey();
    private static final int FLOOD_BYTES = 1 << 20;
    private static final int MAX_STALL_MILLIS = 30_000;

    private final FrameSocket connection;
    private final String name;

    enum Fault {
        STALL_IN_A_FRAME,
        FLOOD_WITHOUT_READING,
        FLOOD_WITH_JUNK,
        RESET_AT_ONCE,
        RESET_IN_A_LOBBY
    }

    private MisbehavingClient(FrameSocket connection, String name) {
        this.connection = connection;
        this.name = name;
    }

    /**
     * Connects to a port on loopback, commits the fault, and resets the connection. Being disconnected is expected.
     *
     * @throws IOException only if it cannot connect
     */
    static void run(Fault fault, int port, String name) throws IOException {
        FrameSocket connection = FrameSocket.connect(port);
        try (Socket socket = connection.socket()) {
            socket.setSoLinger(true, 0);
            // A write blocks when the other end stops reading, so close the socket from another thread after a while.
            CompletableFuture.delayedExecutor(RANDOM.nextInt(MAX_STALL_MILLIS), TimeUnit.MILLISECONDS)
                    .execute(connection::close);
            new MisbehavingClient(connection, name).run(fault);
        } catch (IOException disconnected) {
            return;
        }
    }

    private void run(Fault fault) throws IOException {
        switch (fault) {
            case STALL_IN_A_FRAME -> {
                greet();
                connection.send(frame(new GetLobbyList()).first(5).toArray());
                connection.socket().setSoTimeout(0);
                connection.socket().getInputStream().readAllBytes();
            }
            case FLOOD_WITHOUT_READING -> {
                logIn();
                byte[] request = frame(new GetLobbyList()).toArray();
                for (int sent = 0; sent < FLOOD_BYTES; sent += request.length) {
                    connection.send(request);
                }
            }
            case FLOOD_WITH_JUNK -> {
                greet();
                byte[] junk = new byte[FLOOD_BYTES];
                RANDOM.nextBytes(junk);
                connection.send(junk);
            }
            case RESET_AT_ONCE -> {}
            case RESET_IN_A_LOBBY -> {
                logIn();
                try (ServerSocket listener = FrameSocket.listen()) {
                    request(new CreateLobby(name, 4, null, listener.getLocalPort(), KEY));
                }
            }
        }
    }

    private HelloFromServer greet() throws IOException {
        return (HelloFromServer) request(new HelloFromClient(Bytes.fromHex("01020004")));
    }

    private void logIn() throws IOException {
        Bytes password = PresignedGame.encryptedPassword(greet().key());
        request(new CreateUser(name, name, "bot@example.org", password));
        request(new Login(name, password));
    }

    private DgmtMessage request(DgmtMessage request) throws IOException {
        return connection.transfer(connection, request, Channel.SERVER);
    }

    private static Bytes frame(DgmtMessage message) {
        return Codec.encode(message, Channel.SERVER, Revision.LATEST);
    }
}

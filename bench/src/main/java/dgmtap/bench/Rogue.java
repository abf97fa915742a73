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

/** A client that logs in, or does not, and then misbehaves. */
final class Rogue {
    private static final SecureRandom RANDOM = new SecureRandom();
    private static final WireKey KEY =
            SigningKey.generate(Revision.LATEST, RANDOM).publicKey();
    private static final int FLOOD_BYTES = 1 << 20;
    private static final int MAX_STALL_MILLIS = 30_000;

    private final Wire wire;
    private final String name;

    enum Trick {
        STALL_IN_A_FRAME,
        FLOOD_WITHOUT_READING,
        FLOOD_WITH_JUNK,
        VANISH_AT_ONCE,
        VANISH_FROM_A_LOBBY
    }

    private Rogue(Wire wire, String name) {
        this.wire = wire;
        this.name = name;
    }

    /** Only a failure to connect is thrown: to be thrown out is what the client has to expect. */
    static void play(Trick trick, int port, String name) throws IOException {
        Wire wire = Wire.dial(port);
        try (Socket socket = wire.socket()) {
            socket.setSoLinger(true, 0);
            // A flood that nobody takes blocks, and is ended from here.
            CompletableFuture.delayedExecutor(RANDOM.nextInt(MAX_STALL_MILLIS), TimeUnit.MILLISECONDS)
                    .execute(wire::close);
            new Rogue(wire, name).play(trick);
        } catch (IOException thrownOut) {
            return;
        }
    }

    private void play(Trick trick) throws IOException {
        switch (trick) {
            case STALL_IN_A_FRAME -> {
                greet();
                wire.send(frame(new GetLobbyList()).first(5).toArray());
                wire.socket().setSoTimeout(0);
                wire.socket().getInputStream().readAllBytes();
            }
            case FLOOD_WITHOUT_READING -> {
                logIn();
                byte[] request = frame(new GetLobbyList()).toArray();
                for (int sent = 0; sent < FLOOD_BYTES; sent += request.length) {
                    wire.send(request);
                }
            }
            case FLOOD_WITH_JUNK -> {
                greet();
                byte[] junk = new byte[FLOOD_BYTES];
                RANDOM.nextBytes(junk);
                wire.send(junk);
            }
            case VANISH_AT_ONCE -> {}
            case VANISH_FROM_A_LOBBY -> {
                logIn();
                try (ServerSocket listener = Wire.listen()) {
                    ask(new CreateLobby(name, 4, null, listener.getLocalPort(), KEY));
                }
            }
        }
    }

    private HelloFromServer greet() throws IOException {
        return (HelloFromServer) ask(new HelloFromClient(Bytes.fromHex("01020004")));
    }

    private void logIn() throws IOException {
        Bytes password = ScriptedGame.encryptedPassword(greet().key());
        ask(new CreateUser(name, name, "bot@example.org", password));
        ask(new Login(name, password));
    }

    private DgmtMessage ask(DgmtMessage request) throws IOException {
        return wire.tell(wire, request, Channel.SERVER);
    }

    private static Bytes frame(DgmtMessage message) {
        return Codec.encode(message, Channel.SERVER, Revision.LATEST);
    }
}

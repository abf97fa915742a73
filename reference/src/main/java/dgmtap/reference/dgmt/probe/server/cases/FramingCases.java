package dgmtap.reference.dgmt.probe.server.cases;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.ClientMessage.GetLobbyList;
import dgmtap.dgmt.wire.ClientMessage.HelloFromClient;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.HelloFromServer;
import dgmtap.dgmt.wire.ServerMessage.LobbyList;
import dgmtap.probe.CaseList;
import dgmtap.reference.dgmt.probe.script.ScriptedClient;
import dgmtap.reference.dgmt.probe.script.ScriptedConnection;
import dgmtap.reference.dgmt.probe.server.ServerCaseContext;
import java.time.Duration;
import java.util.stream.IntStream;

/** Section 3: a server must find the frames in the byte stream, however TCP splits or joins them. */
final class FramingCases {
    private FramingCases() {}

    static void addTo(CaseList<Revision, ServerCaseContext> cases) {
        cases.beginSection("3 Framing");
        cases.add("frame-split", "A frame may come one byte at a time", context -> {
            ScriptedClient client = context.connectedClient();
            Bytes hello = client.connection()
                    .encode(new HelloFromClient(context.revision().version()));
            for (int i = 0; i < hello.size(); i++) {
                client.connection().send(hello.slice(i, i + 1), "byte " + i + " of HELLO_FROM_CLIENT");
                context.pause(Duration.ofMillis(20));
            }
            client.acceptHelloReply(client.connection().expect(HelloFromServer.class));
        });
        cases.add("frame-joined", "Several frames may come together", context -> {
            ScriptedConnection connection = context.servedClient().connection();
            Bytes request = connection.encode(new GetLobbyList());
            connection.send(request.concat(request).concat(request), "three GET_LOBBY_LIST in one piece");
            IntStream.rangeClosed(1, 3)
                    .forEach(i -> connection.expect(LobbyList.class, "LOBBY_LIST number " + i, any -> true));
        });
        cases.add(
                "frame-unfinished",
                "A client that stops in mid-frame holds up nobody else",
                context -> context.requireSurvives(client -> client.connection()
                        .send(
                                client.connection()
                                        .encode(client.loginRequest(client.username(), ScriptedClient.PASSWORD))
                                        .first(9),
                                "the first 9 bytes of LOGIN")));
    }
}

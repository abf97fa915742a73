package dgmtap.reference.dgmt.probe.server.cases;

import static dgmtap.probe.CaseAssertions.requireEqual;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.ClientMessage.HelloFromClient;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.HelloFromServer;
import dgmtap.dgmt.wire.ServerMessage.UserCreation;
import dgmtap.probe.CaseList;
import dgmtap.reference.dgmt.probe.script.ScriptedClient;
import dgmtap.reference.dgmt.probe.server.ServerCaseContext;

/** Section 3.1: the exchange of hellos that opens a connection. */
final class HelloCases {
    private HelloCases() {}

    static void addTo(CaseList<Revision, ServerCaseContext> cases) {
        cases.beginSection("3.1 Hello");
        cases.add(
                "hello-success",
                "A hello is answered with SUCCESS and a usable RSA key",
                context -> context.connectedClient().helloOrFail());
        cases.add("hello-wrong-version", "An unknown version is answered with WRONG_PROTOCOL_VERSION", context -> {
            HelloFromServer reply = context.connectedClient()
                    .connection()
                    .request(new HelloFromClient(Bytes.fromHex("09090909")), HelloFromServer.class);
            requireEqual("the answer", Answers.Hello.WRONG_PROTOCOL_VERSION, reply.answer());
        });
        cases.add("hello-first", "No user is created for a client that has not said hello", context -> {
            ScriptedClient greeted = context.greetedClient();
            ScriptedClient withoutHello = context.connectedClient();
            withoutHello.connection().send(greeted.createUserRequest(greeted.account()));
            withoutHello.expectNoSuccess(UserCreation.class);
        });
    }
}

package dgmtap.reference.dgmt.probe.server.cases;

import static dgmtap.probe.CaseAssertions.require;
import static dgmtap.probe.CaseAssertions.warnOnFailure;

import dgmtap.dgmt.wire.KeepAlive;
import dgmtap.dgmt.wire.Revision;
import dgmtap.probe.CaseList;
import dgmtap.reference.dgmt.probe.script.ScriptedClient;
import dgmtap.reference.dgmt.probe.server.ServerCaseContext;
import java.time.Duration;

/** Section 3.2: keep-alives, and the 60 s after which a silent client is disconnected. */
final class KeepAliveCases {
    /** Shorter than the server's timeout of 60 s, while two in a row are longer. */
    private static final Duration KEEP_ALIVE_INTERVAL = Duration.ofSeconds(35);
    /** The server's timeout of 60 s, and a margin for one that checks it only now and then. */
    private static final Duration LONGEST_SILENCE = Duration.ofSeconds(75);

    private KeepAliveCases() {}

    static void addTo(CaseList<Revision, ServerCaseContext> cases) {
        cases.beginSection("3.2 Keep alive");
        cases.add("keep-alive-accepted", "A client that sends a keep-alive is still served", context -> {
            ScriptedClient client = context.servedClient();
            client.connection().send(new KeepAlive());
            client.listLobbies();
        });
        cases.addSlow("keep-alive-holds", "Keep-alives alone keep a client connected", context -> {
            ScriptedClient client = context.servedClient();
            for (int i = 0; i < 2 && !client.connection().endsWithin(KEEP_ALIVE_INTERVAL); i++) {
                client.connection().send(new KeepAlive());
            }
            client.listLobbies();
        });
        cases.addSlow(
                "keep-alive-demanded",
                "A client that is silent for more than 60 s is dropped",
                context -> warnOnFailure(() -> require(
                        context.loggedInClient().connection().endsWithin(LONGEST_SILENCE),
                        "the connection to be closed",
                        "it is still open after " + LONGEST_SILENCE.toSeconds() + " s")));
    }
}

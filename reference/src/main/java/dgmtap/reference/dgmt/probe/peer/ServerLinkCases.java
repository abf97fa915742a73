package dgmtap.reference.dgmt.probe.peer;

import dgmtap.dgmt.wire.Revision;
import dgmtap.probe.CaseList;

/** Section 3: the client says hello to the server, logs in and joins a lobby. */
final class ServerLinkCases {
    private ServerLinkCases() {}

    static void addTo(CaseList<Revision, PeerCaseContext> cases) {
        cases.beginSection("3 Reaching the lobby");
        cases.add(
                "client-hello",
                "It says hello with a version that has a specification",
                context -> context.client().server().revision());
        cases.add(
                "client-joins",
                "It logs in and joins, with a usable key",
                context -> context.client().joinedWithKey());
    }
}

package dgmtap.reference.dgmt.probe.server.cases;

import dgmtap.dgmt.wire.Revision;
import dgmtap.probe.CaseList;
import dgmtap.reference.dgmt.probe.server.ServerCaseContext;

/** The table of all cases for a server. */
public final class ServerCases {
    private ServerCases() {}

    /**
     * Returns the cases in the order in which they run. A crash ends the run, so the cases that are most likely to
     * crash a server, or to make it lock the probe out, come last.
     */
    public static CaseList<Revision, ServerCaseContext> all() {
        CaseList<Revision, ServerCaseContext> cases = new CaseList<>();
        HelloCases.addTo(cases);
        UserCreationCases.addTo(cases);
        LoginCases.addTo(cases);
        LobbyCreationCases.addTo(cases);
        JoinLobbyCases.addTo(cases);
        // The list comes after joining, because one of its cases needs a join.
        LobbyListCases.addTo(cases);
        LobbyStatusCases.addTo(cases);
        GameStartCases.addTo(cases);
        PieceCases.addTo(cases);
        FramingCases.addTo(cases);
        KeepAliveCases.addTo(cases);
        // A game can be played without the next two, so a server that seems to work may still crash on them.
        LeaveAndKickCases.addTo(cases);
        GameEndCases.addTo(cases);
        WithoutLoginCases.addTo(cases);
        FaultyClientCases.addTo(cases);
        return cases;
    }
}

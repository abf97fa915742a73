package dgmtap.reference.dgmt.probe.server.cases;

import static dgmtap.probe.CaseAssertions.warnOnFailure;

import dgmtap.dgmt.wire.ClientMessage.GameEnd;
import dgmtap.dgmt.wire.PlayerResult;
import dgmtap.dgmt.wire.Revision;
import dgmtap.probe.CaseList;
import dgmtap.reference.dgmt.probe.script.ScriptedClient;
import dgmtap.reference.dgmt.probe.server.ServerCaseContext;
import java.util.List;
import java.util.stream.IntStream;

/** Section 3.15: GAME_END, with which each player reports the results. */
final class GameEndCases {
    private GameEndCases() {}

    static void addTo(CaseList<Revision, ServerCaseContext> cases) {
        cases.beginSection("3.15 End of a game");
        cases.add("end-accepted", "A client that has reported its results is still served", context -> {
            List<ScriptedClient> players = context.playingMembers(2);
            GameEnd results = new GameEnd(IntStream.range(0, 2)
                    .mapToObj(i -> new PlayerResult(players.get(i).peerId(), i + 1, 0))
                    .toList());
            players.forEach(player -> player.connection().send(results));
            warnOnFailure(players.get(0)::listLobbies);
        });
    }
}

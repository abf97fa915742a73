package dgmtap.reference.dgmt.probe.server.cases;

import static dgmtap.probe.CaseAssertions.given;
import static dgmtap.probe.CaseAssertions.requireEqual;
import static dgmtap.probe.CaseAssertions.requireNoFindings;
import static dgmtap.probe.CaseAssertions.warnOnFailure;
import static java.util.Objects.requireNonNullElse;

import dgmtap.dgmt.board.Piece;
import dgmtap.dgmt.wire.ClientMessage.GetLobbyList;
import dgmtap.dgmt.wire.ClientMessage.GiveNewPieces;
import dgmtap.dgmt.wire.Revision;
import dgmtap.probe.CaseList;
import dgmtap.reference.dgmt.probe.script.ScriptedClient;
import dgmtap.reference.dgmt.probe.script.ScriptedConnection;
import dgmtap.reference.dgmt.probe.server.ServerCaseContext;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Section 3.14: GIVE_NEW_PIECES and NEW_PIECES. The last case analyses a whole session up to that point. */
final class PieceCases {
    /** How many pieces to skip, so that the server cannot pass by always sending the next ones. */
    private static final int FAR_AHEAD = 100;

    private PieceCases() {}

    static void addTo(CaseList<Revision, ServerCaseContext> cases) {
        cases.beginSection("3.14 Pieces");
        // Only a warning, because the specification lets a server ignore a request for pieces.
        cases.add("pieces-at-offset", "Pieces come at the offset that is asked for", context -> {
            ReceivedPieces player = playersPieces(context).get(0);
            warnOnFailure(() -> {
                player.fetch(player.firstMissing());
                player.fetch(player.firstMissing());
                player.fetch(player.firstMissing() + FAR_AHEAD);
            });
        });
        cases.add("pieces-same-for-all", "Everyone gets the same piece for one number", context -> {
            List<ReceivedPieces> players = playersPieces(context);
            long next = players.get(0).firstMissing();
            for (ReceivedPieces player : players) {
                given(() -> player.fetch(next));
                context.pause(ScriptedConnection.QUIET_PERIOD);
            }
            for (ReceivedPieces player : players) {
                player.requestFrom(next + FAR_AHEAD);
                context.pause(ScriptedConnection.QUIET_PERIOD);
            }
            Map<Long, Piece> known = new HashMap<>();
            players.forEach(player -> player.forEach((number, piece) ->
                    requireEqual("as piece " + number, known.computeIfAbsent(number, any -> piece), piece)));
        });
        cases.add("session-well-formed", "In a whole session, check finds nothing against the server", context -> {
            context.beginAnalysis();
            List<ScriptedClient> players = context.playingMembers(3);
            players.get(0)
                    .connection()
                    .send(new GiveNewPieces(ReceivedPieces.REQUEST_SIZE, ReceivedPieces.REQUEST_SIZE));
            ScriptedClient refused = context.loggedInClient();
            refused.connection().send(new GetLobbyList());
            refused.connection().send(refused.createLobbyRequest(refused.username(), 4, "abc"));
            ScriptedClient unknownUser = context.greetedClient();
            unknownUser.connection().send(unknownUser.loginRequest(refused.username() + "x", ScriptedClient.PASSWORD));
            context.pause(ScriptedConnection.QUIET_PERIOD);
            requireNoFindings(context.endAnalysis().findings().stream()
                    .filter(group ->
                            requireNonNullElse(group.first().culprit(), "").startsWith("server")));
        });
    }

    /** Begins a game of two players, and returns a view of the pieces that each receives. */
    private static List<ReceivedPieces> playersPieces(ServerCaseContext context) {
        List<ScriptedClient> players = context.lobbyMembers(2);
        return given(() -> {
            int firstCount = context.startGame(players).get(0).pieces().size();
            context.beginGame(players);
            return players.stream()
                    .map(player -> new ReceivedPieces(player.connection(), firstCount, context.timeout()))
                    .toList();
        });
    }
}

package dgmtap.reference.dgmt.probe.peer;

import static dgmtap.probe.CaseAssertions.given;
import static dgmtap.probe.CaseAssertions.warnOnFailure;

import dgmtap.dgmt.wire.Revision;
import dgmtap.probe.CaseList;
import java.util.function.Consumer;

/**
 * Sections 4.3 to 4.5: the client plays a game, and reacts to each {@link OpponentFault}. All of these cases share one
 * game.
 */
final class RoundCases {
    private RoundCases() {}

    static void addTo(CaseList<Revision, PeerCaseContext> cases) {
        cases.beginSection("4.3 to 4.5 The game");
        cases.add(
                "plays",
                "It loads the game and sends rounds",
                context -> new GameAssertions(context.game()).requireRounds());
        addFaultCase(
                cases,
                OpponentFault.HASHES,
                "It keeps a link whose rounds list a hash",
                GameAssertions::requireHashesAccepted);
        addFaultCase(
                cases,
                OpponentFault.BAD_SIGNATURE,
                "It takes no round with a bad signature",
                GameAssertions::requireBadSignatureRejected);
        addFaultCase(
                cases,
                OpponentFault.OLD_SESSION,
                "It takes no round of another session",
                GameAssertions::requireOldSessionRejected);
        addFaultCase(
                cases,
                OpponentFault.RELAY,
                "It takes rounds that come in MESSAGE_FROM",
                GameAssertions::requireRelayAccepted);
    }

    /**
     * Adds a fault's case. It warns instead of failing, because the specification does not say what a receiver must do.
     */
    private static void addFaultCase(
            CaseList<Revision, PeerCaseContext> cases,
            OpponentFault fault,
            String statement,
            Consumer<GameAssertions> check) {
        cases.add(fault.caseId, statement, context -> {
            GameAssertions assertions = new GameAssertions(given(context::game));
            warnOnFailure(() -> check.accept(assertions));
        });
    }
}

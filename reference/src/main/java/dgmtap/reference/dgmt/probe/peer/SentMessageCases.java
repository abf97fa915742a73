package dgmtap.reference.dgmt.probe.peer;

import static dgmtap.probe.CaseAssertions.given;
import static dgmtap.probe.CaseAssertions.require;
import static dgmtap.probe.CaseAssertions.requireNoFindings;
import static dgmtap.probe.CaseAssertions.warnOnFailure;

import dgmtap.dgmt.wire.PeerMessage.Round;
import dgmtap.dgmt.wire.Revision;
import dgmtap.probe.CaseList;
import dgmtap.probe.NotPassedException;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * The cases that analyse all that the client has sent, as {@code check} would. Each takes one group of finding codes.
 */
final class SentMessageCases {
    /** The ID of the case that takes all other finding codes, and that fails if the server disconnects the client. */
    static final String ALL_MESSAGES_ID = "sent-messages";

    private static final Predicate<String> SIGNATURES =
            Pattern.compile("signature-.*|nonce-reuse").asMatchPredicate();
    private static final Predicate<String> ORDER =
            Pattern.compile("round-(sequence|timing)").asMatchPredicate();
    private static final Predicate<String> HASHES =
            Pattern.compile("round-hash.*|equivocation").asMatchPredicate();
    private static final Predicate<String> MOVES =
            Pattern.compile("illegal-move|piece-.*").asMatchPredicate();

    private SentMessageCases() {}

    static void addTo(CaseList<Revision, PeerCaseContext> cases) {
        cases.beginSection("All that it sent");
        cases.add(
                "sent-signatures",
                "Its signatures verify",
                context -> requireCorrectRounds(context, SIGNATURES, any -> true, "round"));
        cases.add("sent-rounds", "Its rounds count from 0, every 100 ms", context -> {
            requireCorrectRounds(context, ORDER, any -> true, "round");
            warnOnFailure(new GameAssertions(context.game())::requirePace);
        });
        cases.add(
                "sent-hashes",
                "Its round hashes are those of real rounds",
                context -> requireCorrectRounds(context, HASHES, any -> true, "round"));
        cases.add(
                "sent-moves",
                "Its moves are legal, with the pieces in order",
                context -> requireCorrectRounds(
                        context, MOVES, round -> !round.moves().isEmpty(), "move"));
        cases.add(ALL_MESSAGES_ID, "Its messages are well formed and in order", context -> {
            given(context.client().server()::revision);
            context.playIfPossible();
            context.client()
                    .serverDisconnectReason()
                    .ifPresent(reason -> require(false, "no cause for the server to drop it", reason));
            requireNoFindings(context.client()
                    .findings(SIGNATURES.or(ORDER).or(HASHES).or(MOVES).negate()));
        });
    }

    /**
     * Requires that there is no finding with one of the codes. If the client sent no round that could have caused one,
     * the case is not run instead of passed.
     *
     * @param isEvidence accepts the rounds that could cause such a finding
     * @param evidence what the report says that the client did not send
     */
    private static void requireCorrectRounds(
            PeerCaseContext context, Predicate<String> codes, Predicate<Round> isEvidence, String evidence) {
        List<Round> rounds = given(context::game).clientRounds();
        requireNoFindings(context.client().findings(codes));
        if (rounds.stream().noneMatch(isEvidence)) {
            throw NotPassedException.notRun("the client sent no " + evidence);
        }
    }
}

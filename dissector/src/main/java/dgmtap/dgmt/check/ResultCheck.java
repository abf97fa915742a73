package dgmtap.dgmt.check;

import dgmtap.dgmt.wire.ClientMessage.GameEnd;
import dgmtap.dgmt.wire.PlayerResult;
import java.util.HashMap;
import java.util.Map;

/** Whether the players of one game agree on how it ended. */
final class ResultCheck {
    private final Map<Integer, Claim> claims = new HashMap<>();

    private record Claim(PlayerResult result, String reporter) {}

    void check(Exhibit exhibit, GameEnd end) {
        for (int i = 0; i < end.results().size(); i++) {
            PlayerResult result = end.results().get(i);
            // An undetermined rank may come with a score that is not final either.
            Claim first = result.rank() == 0
                    ? null
                    : claims.putIfAbsent(result.peerId(), new Claim(result, exhibit.sender()));
            if (first != null && !first.result.equals(result)) {
                String message = exhibit.sender() + " reports " + result + ", but " + first.reporter + " reported "
                        + first.result;
                exhibit.add(exhibit.finding(DgmtRules.RESULTS_CONFLICT, "results." + i, message)
                        .blaming(first.reporter + " or " + exhibit.sender())
                        .comparing(first.result, result));
                return;
            }
        }
    }
}

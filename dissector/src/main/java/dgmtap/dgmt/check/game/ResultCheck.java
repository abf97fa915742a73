package dgmtap.dgmt.check.game;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.check.client.ClientMessageCheck;
import dgmtap.dgmt.check.client.ClientMessageContext;
import dgmtap.dgmt.state.game.Game;
import dgmtap.dgmt.state.lobby.Membership;
import dgmtap.dgmt.wire.ClientMessage.GameEnd;
import dgmtap.dgmt.wire.PlayerResult;

/** Whether the players of one game agree on how it ended. */
public final class ResultCheck implements ClientMessageCheck {
    @Override
    public void check(CheckedMessage checked, ClientMessageContext context) {
        Game game = context.game();
        Membership membership = context.client().membership();
        if (!(context.message() instanceof GameEnd end)
                || game == null
                || membership == null
                || !membership.isIntact()) {
            return;
        }
        for (int i = 0; i < end.results().size(); i++) {
            PlayerResult result = end.results().get(i);
            Game.ReportedResult first = result.rank() == 0 ? null : game.firstResultOf(result.peerId());
            if (first != null && !first.result().equals(result)) {
                String message = checked.sender() + " reports " + result + ", but " + first.reporter() + " reported "
                        + first.result();
                checked.add(checked.finding(DgmtRules.RESULTS_CONFLICT, "results." + i, message)
                        .blaming(first.reporter() + " or " + checked.sender())
                        .comparing(first.result(), result));
                return;
            }
        }
    }
}

package dgmtap.dgmt.check.game;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.server.ServerMessageCheck;
import dgmtap.dgmt.check.server.ServerMessageContext;
import dgmtap.dgmt.event.ObservedMessage;
import dgmtap.dgmt.state.game.Game;
import dgmtap.dgmt.state.game.Player;
import dgmtap.dgmt.state.lobby.Membership;
import dgmtap.dgmt.wire.ServerMessage.BeginGame;
import dgmtap.finding.CommonRules;

/** Whether the first BEGIN_GAME of a game waited until every player had loaded it. */
public final class BeginGameCheck implements ServerMessageCheck {
    @Override
    public void check(CheckedMessage checked, ServerMessageContext context) {
        Game game = context.game();
        if (context.message() instanceof BeginGame && game != null && game.begunAt() == null && !checked.hasError()) {
            for (Player player : game.players()) {
                checked.steps()
                        .atConclusion(
                                () -> player.membership() == null || player.loadedAt() != null,
                                report -> checkLoaded(checked, player));
            }
        }
    }

    private static void checkLoaded(CheckedMessage checked, Player player) {
        Membership membership = player.membership();
        boolean hadLoaded = player.loadedAt() != null
                && !player.loadedAt().isLaterThan(checked.moment(), ObservedMessage.MAX_CAPTURE_SKEW);
        if (membership != null
                && !hadLoaded
                && membership.client().isTracked()
                && (membership.own().staysAfter(checked.moment())
                        || (player.hasFailedToLoad() && membership.own().isKnownAt(checked.moment())))) {
            String message = checked.title() + " comes without a successful LOADED_GAME from " + player.name();
            checked.addUnlessGap(
                    membership.client(),
                    checked.finding(CommonRules.OUT_OF_STATE, "type", message).citing(membership.latestStep()));
        }
    }
}

package dgmtap.dgmt.check.game;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.client.ClientMessageCheck;
import dgmtap.dgmt.check.client.ClientMessageContext;
import dgmtap.dgmt.state.game.Game;
import dgmtap.dgmt.wire.ClientMessage.GiveNewPieces;

/** Whether the offset of GIVE_NEW_PIECES is big-endian. Otherwise a client may ask for whichever pieces it likes. */
public final class PieceRequestCheck implements ClientMessageCheck {
    @Override
    public void check(CheckedMessage checked, ClientMessageContext context) {
        Game game = context.game();
        if (context.message() instanceof GiveNewPieces request && game != null) {
            PieceOffsetCheck.findReversed(checked, context.client(), game, request.offset())
                    .ifPresent(checked::add);
        }
    }
}

package dgmtap.dgmt.check.game;

import static java.util.Objects.requireNonNull;

import dgmtap.dgmt.board.Piece;
import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.check.server.ServerMessageCheck;
import dgmtap.dgmt.check.server.ServerMessageContext;
import dgmtap.dgmt.state.game.DealtPieces;
import dgmtap.dgmt.state.game.Game;
import dgmtap.dgmt.state.lobby.Membership;
import dgmtap.dgmt.wire.ServerMessage.LoadGame;
import dgmtap.dgmt.wire.ServerMessage.NewPieces;
import java.util.List;

/** Whether LOAD_GAME and NEW_PIECES give every player the same piece for each number. */
public final class PieceConflictCheck implements ServerMessageCheck {
    @Override
    public void check(CheckedMessage checked, ServerMessageContext context) {
        Game game = context.game();
        Membership membership = context.client().membership();
        if (game == null || membership == null || !membership.isIntact()) {
            return;
        }
        if (context.message() instanceof LoadGame load) {
            compare(checked, game.dealtPieces(), 0, load.pieces(), "");
        } else if (context.message() instanceof NewPieces dealt) {
            long next = requireNonNull(game.find(membership.own().peerId()))
                    .pieces()
                    .firstMissing();
            compare(checked, game.dealtPieces(), dealt.offset(), dealt.pieces(), offsetSlip(dealt, next));
        }
    }

    /** Returns words that explain a conflict by the offset, if that is one of the typical wrong ones. */
    private static String offsetSlip(NewPieces dealt, long next) {
        boolean isTypical = dealt.offset() < next && (dealt.offset() == 0 || dealt.offset() == next - 1);
        return isTypical
                ? "; if these are new pieces, the offset should be " + next + " and not " + dealt.offset()
                        + ": it is the number in the game of the array's first piece"
                : "";
    }

    private static void compare(
            CheckedMessage checked, DealtPieces earlier, long offset, List<Piece> pieces, String slip) {
        for (int i = 0; i < pieces.size(); i++) {
            Piece piece = pieces.get(i);
            DealtPieces.Dealt first = earlier.firstDealt(offset + i);
            if (first != null && first.piece() != piece) {
                String message = checked.sender() + " dealt piece " + (offset + i) + " as " + piece + " to "
                        + checked.recipient() + ", but as " + first.piece() + " to " + first.firstRecipient()
                        + " in " + first.moment().packetName() + slip;
                checked.addFinding(
                        DgmtRules.PIECE_CONFLICT, "pieces." + i, message, first.piece(), piece, first.asEvidence());
                return;
            }
        }
    }
}

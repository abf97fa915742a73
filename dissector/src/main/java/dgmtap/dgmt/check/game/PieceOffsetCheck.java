package dgmtap.dgmt.check.game;

import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.server.ServerMessageCheck;
import dgmtap.dgmt.check.server.ServerMessageContext;
import dgmtap.dgmt.diagnosis.CounterDiagnosis;
import dgmtap.dgmt.state.game.Game;
import dgmtap.dgmt.state.game.Player;
import dgmtap.dgmt.state.lobby.Client;
import dgmtap.dgmt.state.lobby.Membership;
import dgmtap.dgmt.wire.ServerMessage.NewPieces;
import dgmtap.finding.Finding;
import java.util.Optional;

/** Whether the offset of NEW_PIECES is big-endian. The server is not blamed for an offset that a player asked for. */
public final class PieceOffsetCheck implements ServerMessageCheck {
    @Override
    public void check(CheckedMessage checked, ServerMessageContext context) {
        Game game = context.game();
        if (context.message() instanceof NewPieces dealt && game != null) {
            findReversed(checked, context.client(), game, dealt.offset())
                    .ifPresent(finding -> checked.steps().atConclusion(report -> {
                        if (game.areAllServerLinksTracked()
                                && !game.dealtPieces().wasRequested(dealt.offset())) {
                            checked.add(finding);
                        }
                    }));
        }
    }

    /** Returns a finding if the offset, with its bytes reversed, is the number of the client's next piece. */
    static Optional<Finding> findReversed(CheckedMessage checked, Client client, Game game, long offset) {
        Membership membership = client.membership();
        Player player = membership == null ? null : game.find(membership.own().peerId());
        long next = player == null ? 0 : player.pieces().firstMissing();
        if (!CounterDiagnosis.isLittleEndian(offset, next)) {
            return Optional.empty();
        }
        String message = checked.title() + " has the offset " + offset + ", but piece " + next + " is next: "
                + CounterDiagnosis.findSlip(offset, next).orElseThrow();
        return Optional.of(checked.finding(GameRules.PIECE_OFFSET, "piece_number_offset", message)
                .comparing(next, offset));
    }
}

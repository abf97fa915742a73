package dgmtap.reference.dgmt.peer.bot;

import dgmtap.dgmt.board.Board;
import dgmtap.dgmt.board.Piece;
import dgmtap.dgmt.board.Placement;
import dgmtap.reference.dgmt.peer.context.PeerContext;
import dgmtap.reference.dgmt.peer.game.MoveSource;
import java.util.Optional;
import java.util.Random;

/** Places a piece every few rounds, where a {@link PlacementChooser} says. */
final class BotMoves implements MoveSource {
    private static final int FASTEST_ROUNDS_PER_PIECE = 3;
    private static final int SLOWEST_ROUNDS_PER_PIECE = 5;
    /** Without a round limit, the bot can move pieces one column less after each level, so that it tops out at last. */
    private static final int ROUNDS_PER_LEVEL = 250;

    private final PeerContext context;
    private final PlacementChooser chooser;
    private long nextMoveRound = FASTEST_ROUNDS_PER_PIECE;
    private boolean isStuck;

    BotMoves(PeerContext context) {
        this.context = context;
        this.chooser = new PlacementChooser(new Random(context.random().nextLong()));
    }

    @Override
    public Optional<Placement> nextPlacement(long round, Board board, Piece piece) {
        if (round < nextMoveRound) {
            return Optional.empty();
        }
        int reach =
                context.settings().style().rounds() > 0 ? Board.WIDTH : (int) Math.max(0, 7 - round / ROUNDS_PER_LEVEL);
        Optional<Placement> choice = chooser.choose(board, piece, reach);
        isStuck = choice.isEmpty();
        nextMoveRound = round
                + FASTEST_ROUNDS_PER_PIECE
                + context.random().nextInt(SLOWEST_ROUNDS_PER_PIECE - FASTEST_ROUNDS_PER_PIECE + 1);
        return choice;
    }

    @Override
    public boolean isStuck() {
        return isStuck;
    }
}

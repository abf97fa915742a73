package dgmtap.reference.dgmt.peer;

import dgmtap.dgmt.board.Board;
import dgmtap.dgmt.board.Piece;
import dgmtap.dgmt.board.Placement;
import java.util.Optional;
import java.util.Random;

/** Has a {@link Bot} place a piece every few rounds. */
final class BotPilot implements Pilot {
    private static final int FASTEST_ROUNDS_PER_PIECE = 3;
    private static final int SLOWEST_ROUNDS_PER_PIECE = 5;
    /** As pieces fall faster there is less time to move them sideways. So a game without a round limit has an end. */
    private static final int ROUNDS_PER_LEVEL = 250;

    private final Peer peer;
    private final Bot bot;
    private long nextMoveRound = FASTEST_ROUNDS_PER_PIECE;
    private boolean isStuck;

    BotPilot(Peer peer) {
        this.peer = peer;
        this.bot = new Bot(new Random(peer.random.nextLong()));
    }

    @Override
    public Optional<Placement> steer(long round, Board board, Piece piece) {
        if (round < nextMoveRound) {
            return Optional.empty();
        }
        int reach = peer.settings.style().rounds() > 0 ? Board.WIDTH : (int) Math.max(0, 7 - round / ROUNDS_PER_LEVEL);
        Optional<Placement> choice = bot.choose(board, piece, reach);
        isStuck = choice.isEmpty();
        nextMoveRound = round
                + FASTEST_ROUNDS_PER_PIECE
                + peer.random.nextInt(SLOWEST_ROUNDS_PER_PIECE - FASTEST_ROUNDS_PER_PIECE + 1);
        return choice;
    }

    @Override
    public boolean isStuck() {
        return isStuck;
    }
}

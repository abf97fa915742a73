package dgmtap.reference.dgmt.peer.game;

import dgmtap.dgmt.board.Piece;
import dgmtap.dgmt.wire.ClientMessage;
import dgmtap.dgmt.wire.ClientMessage.GiveNewPieces;
import dgmtap.reference.dgmt.peer.context.PeerContext;
import java.time.Duration;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Keeps the pieces that the server has dealt, and requests more before they run out. */
final class PieceSupply {
    private static final int MIN_RESERVE = 7;
    private static final int PIECES_PER_REQUEST = 14;
    /** A compatible peer sends requests in only one of this many rounds. The reserve lasts longer than that. */
    private static final int TURN_ROUNDS = 8;

    private static final int MAX_KEPT = 20_000;
    private static final Duration RETRY_INTERVAL = Duration.ofSeconds(1);

    private final PeerContext context;
    private final int peerId;
    private final Consumer<ClientMessage> server;
    private final NavigableMap<Long, Piece> pieces = new TreeMap<>();
    /** The first piece that has not been dealt. */
    private long firstUndealt;

    private long requestedOffset = -1;
    private Duration requestedAt = Duration.ZERO;

    PieceSupply(PeerContext context, int peerId, List<Piece> first, Consumer<ClientMessage> server) {
        this.context = context;
        this.peerId = peerId;
        this.server = server;
        add(0, first);
    }

    void add(long offset, List<Piece> dealt) {
        for (int i = 0; i < dealt.size(); i++) {
            pieces.putIfAbsent(offset + i, dealt.get(i));
        }
        while (pieces.containsKey(firstUndealt)) {
            firstUndealt++;
        }
        while (pieces.size() > MAX_KEPT) {
            pieces.pollFirstEntry();
        }
    }

    /** Null if the piece has not been dealt, or is too old to be kept. */
    @Nullable
    Piece get(long number) {
        return pieces.get(number);
    }

    void requestMoreIfLow(long nextNumber, long round) {
        if (firstUndealt - nextNumber <= MIN_RESERVE && mayRequest(round)) {
            requestedOffset = firstUndealt;
            requestedAt = context.now();
            server.accept(new GiveNewPieces(firstUndealt, PIECES_PER_REQUEST));
        }
    }

    /**
     * The C# server of 2011 sends every reply to all players, and the clients of 2011 take repeated pieces for new
     * ones. So a compatible peer never repeats a request, and peers take turns so that no two send one in the same
     * round.
     */
    private boolean mayRequest(long round) {
        return context.settings().compatible()
                ? requestedOffset != firstUndealt && round % TURN_ROUNDS == peerId % TURN_ROUNDS
                : requestedOffset != firstUndealt || context.hasPassed(RETRY_INTERVAL, requestedAt);
    }
}

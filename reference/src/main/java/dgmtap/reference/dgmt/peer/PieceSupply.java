package dgmtap.reference.dgmt.peer;

import dgmtap.dgmt.board.Piece;
import dgmtap.dgmt.wire.ClientMessage;
import dgmtap.dgmt.wire.ClientMessage.GiveNewPieces;
import java.time.Duration;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The pieces that the server has dealt, and asking for more before they run out. */
final class PieceSupply {
    private static final int RESERVE = 7;
    private static final int BATCH = 14;
    /** A compatible peer may ask in one of every so many rounds. The reserve lasts longer than that. */
    private static final int TURN_ROUNDS = 8;

    private static final int MAX_KEPT = 20_000;
    private static final Duration TIME_TO_ASK_AGAIN = Duration.ofSeconds(1);

    private final Peer peer;
    private final int peerId;
    private final Consumer<ClientMessage> server;
    private final NavigableMap<Long, Piece> pieces = new TreeMap<>();
    /** The first piece that has not been dealt. */
    private long horizon;

    private long askedFor = -1;
    private Duration askedAt = Duration.ZERO;

    PieceSupply(Peer peer, int peerId, List<Piece> first, Consumer<ClientMessage> server) {
        this.peer = peer;
        this.peerId = peerId;
        this.server = server;
        add(0, first);
    }

    void add(long offset, List<Piece> dealt) {
        for (int i = 0; i < dealt.size(); i++) {
            pieces.putIfAbsent(offset + i, dealt.get(i));
        }
        while (pieces.containsKey(horizon)) {
            horizon++;
        }
        while (pieces.size() > MAX_KEPT) {
            pieces.pollFirstEntry();
        }
    }

    @Nullable
    Piece get(long number) {
        return pieces.get(number);
    }

    void stockUpFor(long nextNumber, long round) {
        if (horizon - nextNumber <= RESERVE && mayAsk(round)) {
            askedFor = horizon;
            askedAt = peer.host.now();
            server.accept(new GiveNewPieces(horizon, BATCH));
        }
    }

    /**
     * The C# server sends every answer to all players, and the clients of 2011 append pieces that they already have. So
     * a compatible peer never repeats a request, and peers take turns so that two do not ask in the same round.
     */
    private boolean mayAsk(long round) {
        return peer.settings.compatible()
                ? askedFor != horizon && round % TURN_ROUNDS == peerId % TURN_ROUNDS
                : askedFor != horizon || peer.hasPassed(TIME_TO_ASK_AGAIN, askedAt);
    }
}

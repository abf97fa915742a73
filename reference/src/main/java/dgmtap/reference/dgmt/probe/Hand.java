package dgmtap.reference.dgmt.probe;

import dgmtap.dgmt.board.Piece;
import dgmtap.dgmt.wire.ClientMessage.GiveNewPieces;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.ServerMessage.NewPieces;
import java.time.Duration;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The pieces that one player has been dealt.
 *
 * @param firstCount how many came in LOAD_GAME
 */
record Hand(Line line, int firstCount, Duration patience) {
    static final int BATCH = 10;

    private Stream<NewPieces> deals() {
        return line.heard().stream()
                .flatMap(each -> each.message() instanceof NewPieces dealt ? Stream.of(dealt) : Stream.empty());
    }

    /** The number of the first piece that it lacks. Some servers deal from there and nowhere else. */
    long next() {
        return deals().mapToLong(dealt -> dealt.offset() + dealt.pieces().size())
                .reduce(firstCount, Math::max);
    }

    void ask(long number) {
        line.send(new GiveNewPieces(number, BATCH));
    }

    /** It asks only if the piece has not come unasked. */
    Hand fetch(long number) {
        Predicate<Decoded> hasIt = each -> each.message() instanceof NewPieces dealt
                && dealt.offset() <= number
                && number < dealt.offset() + dealt.pieces().size();
        if (!line.hears(hasIt, Duration.ZERO)) {
            ask(number);
        }
        if (!line.hears(hasIt, patience)) {
            throw line.missed("NEW_PIECES with piece " + number, patience);
        }
        return this;
    }

    void forEachDealt(BiConsumer<Long, Piece> action) {
        deals().forEach(dealt -> {
            for (int i = 0; i < dealt.pieces().size(); i++) {
                action.accept(dealt.offset() + i, dealt.pieces().get(i));
            }
        });
    }
}

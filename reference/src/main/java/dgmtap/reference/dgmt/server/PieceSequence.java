package dgmtap.reference.dgmt.server;

import dgmtap.dgmt.board.Piece;
import dgmtap.field.FieldWriter;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;

/** The pieces of one game, in shuffled bags of seven. Each is computed from the seed, so none is stored. */
record PieceSequence(long seed) {
    private static final int BAG = Piece.values().length;

    List<Piece> pieces(long offset, int count) {
        return LongStream.range(offset, offset + count)
                .mapToObj(number -> bag(number / BAG).get((int) (number % BAG)))
                .toList();
    }

    private List<Piece> bag(long number) {
        // Hashed, because Random gives similar first values for similar seeds.
        long bagSeed =
                new FieldWriter().id64(seed).id64(number).toBytes().sha1().i64(0);
        List<Piece> bag = Arrays.asList(Piece.values());
        Collections.shuffle(bag, new Random(bagSeed));
        return bag;
    }
}

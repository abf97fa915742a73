package dgmtap.reference.dgmt.probe.server.cases;

import dgmtap.dgmt.board.Piece;
import dgmtap.dgmt.wire.ClientMessage.GiveNewPieces;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.ServerMessage.NewPieces;
import dgmtap.reference.dgmt.probe.script.ScriptedConnection;
import java.time.Duration;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The pieces that one player has received, read from the NEW_PIECES messages in its connection's inbox.
 *
 * @param firstCount how many pieces came in LOAD_GAME
 * @param timeout how long the reply to a request may take
 */
record ReceivedPieces(ScriptedConnection connection, int firstCount, Duration timeout) {
    static final int REQUEST_SIZE = 10;

    private Stream<NewPieces> newPiecesMessages() {
        return connection.received().stream()
                .flatMap(each -> each.message() instanceof NewPieces message ? Stream.of(message) : Stream.empty());
    }

    /**
     * Returns the number after that of the last piece received. Some servers reply only to a request for exactly that
     * one.
     */
    long firstMissing() {
        return newPiecesMessages()
                .mapToLong(message -> message.offset() + message.pieces().size())
                .reduce(firstCount, Math::max);
    }

    /** Requests pieces from this number on, and does not wait for them. */
    void requestFrom(long number) {
        connection.send(new GiveNewPieces(number, REQUEST_SIZE));
    }

    /** Requests a piece unless the server has already sent it, and fails the case if it does not come. */
    ReceivedPieces fetch(long number) {
        Predicate<Decoded> hasPiece = each -> each.message() instanceof NewPieces message
                && message.offset() <= number
                && number < message.offset() + message.pieces().size();
        if (!connection.awaitFrame(hasPiece, Duration.ZERO)) {
            requestFrom(number);
        }
        if (!connection.awaitFrame(hasPiece, timeout)) {
            throw connection.missing("NEW_PIECES with piece " + number, timeout);
        }
        return this;
    }

    /** Passes each piece of each NEW_PIECES to the action, with its number. */
    void forEach(BiConsumer<Long, Piece> action) {
        newPiecesMessages().forEach(message -> {
            for (int i = 0; i < message.pieces().size(); i++) {
                action.accept(message.offset() + i, message.pieces().get(i));
            }
        });
    }
}

package dgmtap.dgmt.check;

import static dgmtap.dgmt.check.Fault.fault;
import static dgmtap.script.ScriptedPlayer.move;

import dgmtap.dgmt.board.Piece;
import dgmtap.dgmt.wire.ClientMessage.GiveNewPieces;
import dgmtap.dgmt.wire.KeepAlive;
import dgmtap.dgmt.wire.ServerMessage.NewPieces;
import dgmtap.script.ScriptedSession;
import java.util.List;

/** Dealing pieces, and counting them. */
final class PieceFaults {
    private static final List<Piece> TWO_SQUARES = List.of(Piece.O, Piece.O);
    private static final long LITTLE_ENDIAN_2 = 2L << 24;

    static final List<Fault> ALL = List.of(
            fault(
                    "no-reply",
                    "server",
                    "without sending piece 2 to Bob in NEW_PIECES, as it did to Alice",
                    (s, wrong) -> {
                        playWithTwoPieces(s);
                        s.alice().receiveFromServer(new NewPieces(2, TWO_SQUARES));
                        s.bob().receiveFromServer(new NewPieces(wrong ? 1 : 2, List.of(Piece.O)));
                        s.waitMillis(11_000);
                        s.bob().sendToServer(s.results()).wire.hangUp();
                    }),
            fault("piece-conflict", "server", "the offset should be 2 and not 0", (s, wrong) -> {
                playWithTwoPieces(s);
                deal(s, wrong ? 0 : 2, List.of(Piece.I));
                s.round(s.bob().turn(move(0, 0, 0), move(1, 2, 0), move(2, 4, 0)));
                s.bob().sendToServer(new KeepAlive());
            }),
            fault("piece-offset", "server", "little-endian: 0x02000000 should be 0x00000002", (s, wrong) -> {
                playWithTwoPieces(s);
                deal(s, wrong ? LITTLE_ENDIAN_2 : 2, TWO_SQUARES);
                playThreePieces(s);
            }),
            fault("piece-offset", "server", "has the offset 3, but piece 2 was next", (s, wrong) -> {
                playWithTwoPieces(s);
                deal(s, 3, TWO_SQUARES);
                deal(s, 2, wrong ? List.of() : List.of(Piece.O));
                playThreePieces(s);
            }),
            fault("piece-offset", "Bob", "GIVE_NEW_PIECES from Bob has the offset 33554432", (s, wrong) -> {
                playWithTwoPieces(s);
                long offset = wrong ? LITTLE_ENDIAN_2 : 500;
                s.bob().sendToServer(new GiveNewPieces(offset, 2));
                deal(s, offset, TWO_SQUARES);
            }),
            fault("piece-not-dealt", "Bob", "which the server had not dealt to Bob", (s, wrong) -> {
                playWithTwoPieces(s);
                long offset = wrong ? 3 : 2;
                s.bob().sendToServer(new GiveNewPieces(offset, 2));
                deal(s, offset, TWO_SQUARES);
                playThreePieces(s);
            }),
            fault("piece-not-dealt", "Bob", "little-endian: 0x01000000 should be 0x00000001", (s, wrong) -> {
                playWithTwoPieces(s);
                s.round(s.bob().turn(move(0, 0, 0), move(wrong ? 1 << 24 : 1, 2, 0)));
                s.bob().sendToServer(new KeepAlive());
            }),
            fault("piece-sequence", "Bob", "count from 0 rather than from 1", (s, wrong) -> {
                playWithTwoPieces(s);
                s.round(s.bob().turn(move(wrong ? 1 : 0, 0, 0)));
            }));

    private PieceFaults() {}

    private static void playWithTwoPieces(ScriptedSession session) {
        session.formLobby(session.alice(), session.bob());
        session.link();
        session.load(TWO_SQUARES);
        session.begin();
    }

    private static void deal(ScriptedSession session, long offset, List<Piece> pieces) {
        session.members.forEach(member -> member.receiveFromServer(new NewPieces(offset, pieces)));
    }

    private static void playThreePieces(ScriptedSession session) {
        session.round(session.bob().turn(move(0, 0, 0), move(1, 2, 0), move(2, 4, 0)));
        session.bob().sendToServer(new KeepAlive());
    }
}

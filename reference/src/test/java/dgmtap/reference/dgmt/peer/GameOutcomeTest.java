package dgmtap.reference.dgmt.peer;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.board.Board;
import dgmtap.dgmt.board.Piece;
import dgmtap.dgmt.board.Placement;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.ClientMessage.GiveNewPieces;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.Move;
import dgmtap.dgmt.wire.PeerMessage.Round;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.NewPieces;
import dgmtap.random.SeededRandom;
import dgmtap.reference.dgmt.server.ScriptedParty;
import dgmtap.reference.dgmt.server.Server;
import dgmtap.reference.dgmt.server.ServerFixture;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a peer says about a game that did not take place, or that it could not follow. */
class GameOutcomeTest extends PeerFixture {
    private void sendMove(ScriptedParty link, long round, Move move) {
        Round unsigned = new Round(session, round, List.of(move), List.of(), Bytes.EMPTY);
        link.link.send(link.key.sign(unsigned, new SeededRandom(round)), Revision.LATEST);
    }

    private String result() {
        return logs.get("alice").stream()
                .filter(line -> line.startsWith("the game is over"))
                .findFirst()
                .orElseThrow();
    }

    @Test
    void aCreatorThatKickedItsOnlyOpponentFails() {
        start("alice", 2, 10);
        fixture.user("bob", Revision.LATEST).join(1, "");
        run(15);

        assertThat(endings.get("alice")).hasValue("no game was played: no opponent is left in the lobby");
    }

    @Test
    void anOpponentThatHangsUpBeforeItsFirstRoundIsAFailure() {
        beginAgainstAlice().link.close();
        run(10);

        assertThat(endings.get("alice")).hasValue("no game was played: bob left before its first round");
        assertThat(ranksReportedBy("alice")).containsExactly(0, 0);
    }

    @Test
    void anOpponentThatSendsNoRoundIsAFailure() {
        beginAgainstAlice();
        run(10);

        assertThat(endings.get("alice")).hasValue("no game was played: bob sent no round");
    }

    @Test
    void anOpponentThatLeavesInMidGameLoses() {
        ScriptedParty link = beginAgainstAlice();
        for (int number = 0; number <= 10; number++) {
            sendRound(link, number, List.of());
        }
        run(1);
        link.link.close();
        run(10);

        assertThat(endings).containsEntry("alice", Optional.empty());
        assertThat(ranksReportedBy("alice")).containsExactly(1, 0);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aBoardThatNoRuleExplainsLeavesRanksUndetermined(boolean thenHangsUp) {
        ScriptedParty link = beginAgainstAlice(300);
        // By then Alice has cleared two rows at once, so an unknown penalty rule could explain the floating piece.
        for (int number = 0; number < 250; number++) {
            sendRound(link, number, List.of());
            fixture.network.runFor(Duration.ofMillis(100));
        }
        sendMove(link, 250, new Move(0, 0, 0, 0, 17));
        if (thenHangsUp) {
            link.link.close();
        }
        run(10);

        assertThat(endings).containsEntry("alice", Optional.empty());
        assertThat(ranksReportedBy("alice")).containsExactly(0, 0);
        assertThat(logs.get("alice")).anyMatch(line -> line.startsWith("cannot follow bob's board from round 250"));
        assertThat(result())
                .contains("bob with at least 0 lines")
                .contains("ranks are undetermined, because bob's board could not be followed");
    }

    /** Starts a game in which the server sends Alice only the given NEW_PIECES, and Bob drops its first ten pieces. */
    private ScriptedParty playTenPieces(List<NewPieces> dealt) throws IOException {
        fixture = new ServerFixture();
        Program2011Host server = Program2011Host.javaServer(fixture.network.host(ServerFixture.SERVER.address()));
        server.ignores = GiveNewPieces.class::isInstance;
        new Server(
                        server,
                        new Server.Settings(
                                ServerFixture.KEY, fixture.store, false, new SeededRandom(2), fixture.log::add))
                .listen(ServerFixture.SERVER);
        ScriptedParty link = beginAgainstAlice();
        dealt.forEach(each -> server.links.get(0).send(Codec.encode(each, Channel.SERVER, Revision.LATEST)));
        Board board = Board.EMPTY;
        for (int number = 0; number < 10; number++) {
            // Columns 8 and 9 stay empty.
            Placement placement = board.dropped(new Placement(firstPieces.get(number), 0, number % 2 * 4, 0));
            board = board.place(placement).board();
            sendMove(link, number, new Move(0, number, 0, placement.x(), placement.y()));
        }
        return link;
    }

    @Test
    void aPieceThatWasNeverDealtHereLeavesRanksUndetermined() throws IOException {
        sendMove(playTenPieces(List.of()), 10, new Move(0, 10, 0, 8, 0));
        run(10);

        assertThat(ranksReportedBy("alice")).containsExactly(0, 0);
        assertThat(result()).endsWith("because bob's board could not be followed");
    }

    @Test
    void anOpponentThatAppendsRepeatedPiecesIsNotCalledACheat() throws IOException {
        NewPieces square = new NewPieces(10, List.of(Piece.O));
        ScriptedParty link = playTenPieces(List.of(square, square, new NewPieces(11, List.of(Piece.I))));
        sendMove(link, 10, new Move(0, 10, 0, 8, 0));
        sendMove(link, 11, new Move(0, 11, 0, 8, 2));
        run(10);

        assertThat(logs.get("alice"))
                .noneMatch(line -> line.startsWith("dropped"))
                .anyMatch(line -> line.startsWith("cannot follow bob's board") && line.contains("piece 10 twice"));
        assertThat(ranksReportedBy("alice")).containsExactly(0, 0);
    }
}

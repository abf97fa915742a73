package dgmtap.reference.dgmt.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dgmtap.dgmt.board.Piece;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.ClientMessage.GameEnd;
import dgmtap.dgmt.wire.ClientMessage.GiveNewPieces;
import dgmtap.dgmt.wire.ClientMessage.LeaveLobby;
import dgmtap.dgmt.wire.ClientMessage.LoadedGame;
import dgmtap.dgmt.wire.ClientMessage.StartGame;
import dgmtap.dgmt.wire.DgmtMessage;
import dgmtap.dgmt.wire.MessageType;
import dgmtap.dgmt.wire.PlayerResult;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.BeginGame;
import dgmtap.dgmt.wire.ServerMessage.GameStarting;
import dgmtap.dgmt.wire.ServerMessage.LoadGame;
import dgmtap.dgmt.wire.ServerMessage.NewPieces;
import dgmtap.reference.dgmt.store.Store;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GameSessionTest {
    private static final LoadedGame LOADED = new LoadedGame(Answers.Load.SUCCESS, List.of());

    private ServerFixture fixture;
    private ScriptedParty alice;
    private ScriptedParty bob;
    private LoadGame load;

    private void start(boolean compatible) {
        fixture = ServerFixture.withServer(compatible);
        alice = fixture.user("alice", Revision.LATEST);
        bob = fixture.user("bob", Revision.LATEST);
        bob.join(alice.open(4), "");
        Stream.of(alice, bob).forEach(player -> player.link.sendKeepAlives(true));
        alice.takeReceived();
        load = (LoadGame) alice.exchange(new StartGame()).get(1);
        assertThat(bob.takeReceived()).containsExactly(load);
    }

    private void begin() {
        assertThat(alice.exchange(LOADED)).isEmpty();
        assertThat(bob.exchange(LOADED)).containsExactly(new BeginGame());
        assertThat(alice.takeReceived()).containsExactly(new BeginGame());
    }

    @Test
    void everyoneGetsTheSamePiecesFromBagsOfSeven() {
        start(false);
        begin();

        NewPieces more = alice.request(new GiveNewPieces(10, 60), NewPieces.class);

        assertThat(bob.takeReceived()).containsExactly(more);
        List<Piece> all =
                Stream.concat(load.pieces().stream(), more.pieces().stream()).toList();
        List<List<Piece>> bags = IntStream.range(0, 10)
                .mapToObj(i -> all.subList(7 * i, 7 * i + 7))
                .toList();
        assertThat(bags)
                .doesNotHaveDuplicates()
                .allSatisfy(bag -> assertThat(bag).containsExactlyInAnyOrder(Piece.values()));
        assertThat(bob.request(new GiveNewPieces(3, 20), NewPieces.class))
                .isEqualTo(new NewPieces(3, all.subList(3, 23)));
        assertThat(alice.takeReceived()).isEmpty();
        assertThat(alice.exchange(new GiveNewPieces(0xFFFFFF00L, 255))).isEmpty();
    }

    @Test
    void aCompatibleServerSendsTheTurnOrderAndNoPieceTwice() {
        start(true);
        begin();

        assertThat(load.turnOrder()).containsExactly(0, 1);
        assertThat(alice.exchange(new GiveNewPieces(10, 5), new GiveNewPieces(10, 5), new GiveNewPieces(12, 5)))
                .extracting(
                        message -> ((NewPieces) message).offset(),
                        message -> ((NewPieces) message).pieces().size())
                .containsExactly(tuple(10L, 5), tuple(15L, 2));
    }

    @Test
    void resultsAreKeptAndTheLobbyPlaysAgain() {
        start(false);
        begin();
        assertThat(alice.request(new StartGame(), GameStarting.class).isRefusal())
                .isTrue();
        PlayerResult win = new PlayerResult(1, 1, 12);
        Stream.of(alice, bob, bob)
                .forEach(player -> player.exchange(new GameEnd(List.of(win, new PlayerResult(9, 2, 0)))));

        assertThat(fixture.store.reports())
                .extracting(Store.GameReport::reporter, Store.GameReport::results)
                .containsExactly(tuple("alice", Map.of("bob", win)), tuple("bob", Map.of("bob", win)));
        assertThat(bob.request(new StartGame(), GameStarting.class).isRefusal()).isTrue();
        assertThat(alice.exchange(new StartGame()).get(1))
                .isInstanceOf(LoadGame.class)
                .isNotEqualTo(load);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aLoadThatFailsOrTakesTooLongIsCalledOff(boolean fails) {
        start(false);
        alice.exchange(LOADED);

        if (fails) {
            bob.exchange(new LoadedGame(Answers.Load.PEERS_UNREACHABLE, List.of(0)));
        } else {
            fixture.network.runFor(GameSession.LOAD_TIMEOUT);
        }

        assertThat(alice.takeReceived()).containsExactly(new GameStarting(GameStarting.UNKNOWN_ERROR));
        assertThat(fixture.log)
                .filteredOn(line -> line.endsWith("so the game is off"))
                .singleElement()
                .asString()
                .contains("bob", fails ? "cannot reach" : "has not loaded in 60 s");
        assertThat(alice.exchange(new StartGame())).hasSize(2);
    }

    @Test
    void aPlayerWhoVanishesWhileLoadingHoldsNobodyUp() {
        start(false);
        alice.exchange(LOADED);

        bob.link.close();

        assertThat(alice.takeReceived())
                .extracting(DgmtMessage::type)
                .containsExactly(MessageType.UPDATE_CLIENT_STATUS, MessageType.BEGIN_GAME);
    }

    @Test
    void aGameOutlivesItsCreatorAndTakesNoNewcomers() {
        start(false);
        begin();
        assertThat(fixture.user("carol", Revision.LATEST).join(1, "").isRefusal())
                .isTrue();

        alice.exchange(new LeaveLobby());

        assertThat(bob.request(new GiveNewPieces(10, 1), NewPieces.class).pieces())
                .hasSize(1);
        assertThat(bob.exchange(new GameEnd(List.of())))
                .extracting(DgmtMessage::summary)
                .containsExactly("peer 1 LEFT");
    }

    @Test
    void aResultThatCrossesTheNextStartCountsForItsOwnGame() {
        start(false);
        begin();
        GameEnd end = new GameEnd(List.of(new PlayerResult(1, 1, 12)));
        alice.exchange(end, new StartGame());

        bob.exchange(end);
        begin();
        bob.exchange(end);

        assertThat(fixture.store.reports())
                .extracting(Store.GameReport::reporter, Store.GameReport::gameNumber)
                .containsExactly(tuple("alice", 1), tuple("bob", 1), tuple("bob", 2));
    }
}

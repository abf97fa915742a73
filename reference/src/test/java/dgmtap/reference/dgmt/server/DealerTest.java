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

class DealerTest {
    private static final LoadedGame LOADED = new LoadedGame(Answers.Load.SUCCESS, List.of());

    private ServerFixture bed;
    private Puppet alice;
    private Puppet bob;
    private LoadGame load;

    private void start(boolean compatible) {
        bed = ServerFixture.withServer(compatible);
        alice = bed.user("alice", Revision.LATEST);
        bob = bed.user("bob", Revision.LATEST);
        bob.join(alice.open(4), "");
        Stream.of(alice, bob).forEach(player -> player.link.sendKeepAlives(true));
        alice.heard();
        load = (LoadGame) alice.say(new StartGame()).get(1);
        assertThat(bob.heard()).containsExactly(load);
    }

    private void begin() {
        assertThat(alice.say(LOADED)).isEmpty();
        assertThat(bob.say(LOADED)).containsExactly(new BeginGame());
        assertThat(alice.heard()).containsExactly(new BeginGame());
    }

    @Test
    void everyoneGetsTheSamePiecesFromBagsOfSeven() {
        start(false);
        begin();

        NewPieces more = alice.ask(new GiveNewPieces(10, 60), NewPieces.class);

        assertThat(bob.heard()).containsExactly(more);
        List<Piece> all =
                Stream.concat(load.pieces().stream(), more.pieces().stream()).toList();
        List<List<Piece>> bags = IntStream.range(0, 10)
                .mapToObj(i -> all.subList(7 * i, 7 * i + 7))
                .toList();
        assertThat(bags)
                .doesNotHaveDuplicates()
                .allSatisfy(bag -> assertThat(bag).containsExactlyInAnyOrder(Piece.values()));
        assertThat(bob.ask(new GiveNewPieces(3, 20), NewPieces.class)).isEqualTo(new NewPieces(3, all.subList(3, 23)));
        assertThat(alice.heard()).isEmpty();
        assertThat(alice.say(new GiveNewPieces(0xFFFFFF00L, 255))).isEmpty();
    }

    @Test
    void aCompatibleServerSendsTheTurnOrderAndNoPieceTwice() {
        start(true);
        begin();

        assertThat(load.turnOrder()).containsExactly(0, 1);
        assertThat(alice.say(new GiveNewPieces(10, 5), new GiveNewPieces(10, 5), new GiveNewPieces(12, 5)))
                .extracting(
                        message -> ((NewPieces) message).offset(),
                        message -> ((NewPieces) message).pieces().size())
                .containsExactly(tuple(10L, 5), tuple(15L, 2));
    }

    @Test
    void resultsAreKeptAndTheLobbyPlaysAgain() {
        start(false);
        begin();
        assertThat(alice.ask(new StartGame(), GameStarting.class).isRefusal()).isTrue();
        PlayerResult win = new PlayerResult(1, 1, 12);
        Stream.of(alice, bob, bob).forEach(player -> player.say(new GameEnd(List.of(win, new PlayerResult(9, 2, 0)))));

        assertThat(bed.store.reports())
                .extracting(Store.GameReport::reporter, Store.GameReport::results)
                .containsExactly(tuple("alice", Map.of("bob", win)), tuple("bob", Map.of("bob", win)));
        assertThat(bob.ask(new StartGame(), GameStarting.class).isRefusal()).isTrue();
        assertThat(alice.say(new StartGame()).get(1))
                .isInstanceOf(LoadGame.class)
                .isNotEqualTo(load);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aLoadThatFailsOrTakesTooLongIsCalledOff(boolean fails) {
        start(false);
        alice.say(LOADED);

        if (fails) {
            bob.say(new LoadedGame(Answers.Load.PEERS_UNREACHABLE, List.of(0)));
        } else {
            bed.network.runFor(Dealer.TIME_TO_LOAD);
        }

        assertThat(alice.heard()).containsExactly(new GameStarting(GameStarting.UNKNOWN_ERROR));
        assertThat(bed.log)
                .filteredOn(line -> line.endsWith("so the game is off"))
                .singleElement()
                .asString()
                .contains("bob", fails ? "cannot reach" : "has not loaded in 60 s");
        assertThat(alice.say(new StartGame())).hasSize(2);
    }

    @Test
    void aPlayerWhoVanishesWhileLoadingHoldsNobodyUp() {
        start(false);
        alice.say(LOADED);

        bob.link.close();

        assertThat(alice.heard())
                .extracting(DgmtMessage::type)
                .containsExactly(MessageType.UPDATE_CLIENT_STATUS, MessageType.BEGIN_GAME);
    }

    @Test
    void aGameOutlivesItsCreatorAndTakesNoNewcomers() {
        start(false);
        begin();
        assertThat(bed.user("carol", Revision.LATEST).join(1, "").isRefusal()).isTrue();

        alice.say(new LeaveLobby());

        assertThat(bob.ask(new GiveNewPieces(10, 1), NewPieces.class).pieces()).hasSize(1);
        assertThat(bob.say(new GameEnd(List.of())))
                .extracting(DgmtMessage::summary)
                .containsExactly("peer 1 LEFT");
    }

    @Test
    void aResultThatCrossesTheNextStartCountsForItsOwnGame() {
        start(false);
        begin();
        GameEnd end = new GameEnd(List.of(new PlayerResult(1, 1, 12)));
        alice.say(end, new StartGame());

        bob.say(end);
        begin();
        bob.say(end);

        assertThat(bed.store.reports())
                .extracting(Store.GameReport::reporter, Store.GameReport::gameNumber)
                .containsExactly(tuple("alice", 1), tuple("bob", 1), tuple("bob", 2));
    }
}

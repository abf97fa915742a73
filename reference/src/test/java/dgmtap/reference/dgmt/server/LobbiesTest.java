package dgmtap.reference.dgmt.server;

import static dgmtap.reference.dgmt.server.ServerFixture.PASSWORD;
import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.ClientMessage.CreateLobby;
import dgmtap.dgmt.wire.ClientMessage.JoinLobby;
import dgmtap.dgmt.wire.ClientMessage.KickUserFromLobby;
import dgmtap.dgmt.wire.ClientMessage.LeaveLobby;
import dgmtap.dgmt.wire.ClientMessage.StartGame;
import dgmtap.dgmt.wire.DgmtMessage;
import dgmtap.dgmt.wire.LobbyListing;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.LobbyCreation;
import dgmtap.dgmt.wire.WireKey;
import java.math.BigInteger;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class LobbiesTest {
    private final ServerFixture fixture = ServerFixture.withServer(false);

    @Test
    void creationGivesEveryAnswer() {
        ScriptedParty alice = fixture.user("alice", Revision.LATEST);
        BigInteger huge = BigInteger.ONE.setBit(20_000);

        assertThat(alice.create("den", 2, "simple").answer()).isEqualTo(Answers.Creation.INVALID_PASSWORD);
        assertThat(alice.create("den", 0, null).answer()).isEqualTo(Answers.Creation.INVALID_PLAYER_COUNT);
        assertThat(alice.request(
                                new CreateLobby("den", 2, null, 1, new WireKey.Dsa(huge, huge, huge, huge)),
                                LobbyCreation.class)
                        .answer())
                .isEqualTo(Answers.Creation.UNKNOWN_ERROR);
        assertThat(alice.create("den", 2, PASSWORD).answer()).isEqualTo(Answers.Creation.SUCCESS);
        assertThat(alice.create("second", 2, null).answer()).isEqualTo(Answers.Creation.NOT_ENOUGH_RIGHTS);
    }

    @ParameterizedTest
    @EnumSource
    void joiningGivesEveryAnswer(Revision revision) {
        long id = fixture.user("alice", revision).create("den", 2, PASSWORD).lobbyId();
        ScriptedParty late = fixture.user("late", revision);

        assertThat(late.join(id, "guess").answer()).isEqualTo(Answers.Join.WRONG_PASSWORD);
        assertThat(late.join(id + 1, "").answer()).isEqualTo(Answers.Join.UNKNOWN_ERROR);
        for (int i = 0; i < (revision == Revision.V1_1_0_0 ? 7 : 1); i++) {
            assertThat(fixture.user("user" + i, revision).join(id, PASSWORD).answer())
                    .isEqualTo(Answers.Join.SUCCESS);
        }
        assertThat(late.join(id, PASSWORD).answer())
                .isEqualTo(revision == Revision.V1_1_0_0 ? Answers.Join.UNKNOWN_ERROR : Answers.Join.LOBBY_FULL);
    }

    @Test
    void aLobbyTakesOnlyClientsWhosePeerMessagesAgree() {
        long id = fixture.user("alice", Revision.V1_2_0_4).open(4);
        ScriptedParty legacy = fixture.user("bob", Revision.V1_1_0_1);

        assertThat(legacy.list()).isEmpty();
        assertThat(legacy.join(id, "").isRefusal()).isTrue();
        assertThat(fixture.user("carol", Revision.V1_2_0_3).join(id, "").isRefusal())
                .isFalse();
    }

    @Test
    void theJavaClientsJoinIsAcceptedAndTheAddressIsTheConnectionsOwn() {
        ScriptedParty alice = fixture.user("alice", Revision.LATEST);
        long id = alice.open(4);
        ScriptedParty java = fixture.user("bob", Revision.LATEST);
        java.link.send(java.joinRequest(id, ""), Revision.V1_2_0_3);
        fixture.user("carol", Revision.LATEST).join(id, "");

        assertThat(alice.takeReceived())
                .extracting(DgmtMessage::summary)
                .containsExactly("peer 1 JOINED \"bob\" at 10.0.0.2:4001", "peer 2 JOINED \"carol\" at 10.0.0.3:4001");
    }

    @ParameterizedTest
    @EnumSource
    void onlyTheCreatorKicksAndAllHearOfIt(Revision revision) {
        ScriptedParty alice = fixture.user("alice", revision);
        long id = alice.open(4);
        ScriptedParty bob = fixture.user("bob", revision);
        bob.join(id, "");
        alice.takeReceived();

        assertThat(bob.exchange(new KickUserFromLobby(0))).isEmpty();
        assertThat(alice.exchange(new KickUserFromLobby(9), new KickUserFromLobby(1)))
                .extracting(DgmtMessage::summary)
                .containsExactly("peer 1 KICKED");
        assertThat(bob.takeReceived()).extracting(DgmtMessage::summary).containsExactly("peer 1 KICKED");
        assertThat(bob.list()).extracting(LobbyListing::playerCount).containsExactly(1);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aLobbyClosesWhenItsCreatorLeavesOrVanishes(boolean vanishes) {
        ScriptedParty alice = fixture.user("alice", Revision.LATEST);
        ScriptedParty bob = fixture.user("bob", Revision.LATEST);
        bob.join(alice.open(4), "");

        if (vanishes) {
            alice.link.close();
        } else {
            alice.exchange(new LeaveLobby());
        }

        assertThat(bob.takeReceived()).extracting(DgmtMessage::summary).containsExactly("peer 0 LEFT", "peer 1 LEFT");
        assertThat(bob.list()).isEmpty();
        assertThat(bob.create("mine", 2, null).isRefusal()).isFalse();
        assertThat(fixture.analyse().findings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"1, 255", "255, 244"})
    void theListFitsItsCountAndItsFrame(int nameLength, int listedCount) {
        IntStream.range(100, 360)
                .forEach(i -> fixture.user("u" + i, Revision.LATEST).create("x".repeat(nameLength), 2, null));

        List<LobbyListing> listed = fixture.user("alice", Revision.LATEST).list();

        assertThat(listed)
                .hasSize(listedCount)
                .last()
                .extracting(LobbyListing::creator)
                .isEqualTo("u359");
    }

    @Test
    void theLargestLobbyFitsOneFrame() {
        int entry = 1 + 1 + 255 + 4 + 2 + Lobbies.MAX_KEY_BYTES;

        assertThat(6 + 1 + 4 + 1 + 256 + 3 + 8 + 1 + Lobbies.MAX_PLAYERS * entry)
                .isLessThanOrEqualTo(Channel.MAX_FRAME_BYTES);
    }

    @Test
    void theLogSaysWhatIsBehindAnUnknownError() {
        ScriptedParty alice = fixture.user("alice", Revision.LATEST);
        long id = alice.open(4);
        ScriptedParty bob = fixture.user("bob", Revision.LATEST);
        BigInteger huge = BigInteger.ONE.setBit(20_000);

        fixture.connect(Revision.LATEST).sendHello().join(id, "");
        bob.join(id + 1, "");
        fixture.user("carol", Revision.V1_1_0_1).join(id, "");
        bob.exchange(new JoinLobby(id, "", Bytes.fromHex("7f000001"), 1, new WireKey.Dsa(huge, huge, huge, huge)));
        alice.join(id, "");
        alice.exchange(new StartGame());
        bob.join(id, "");

        assertThat(fixture.log)
                .filteredOn(line -> line.contains("UNKNOWN_ERROR"))
                .map(line -> line.substring(line.indexOf("UNKNOWN_ERROR")))
                .containsExactly(
                        "UNKNOWN_ERROR (it is not logged in)",
                        "UNKNOWN_ERROR (there is no such lobby)",
                        "UNKNOWN_ERROR (the lobby is for revision 1.2)",
                        "UNKNOWN_ERROR (its key has more than 1700 bytes)",
                        "UNKNOWN_ERROR (it is a member already)",
                        "UNKNOWN_ERROR (a game is running)");
    }
}

package dgmtap.reference.dgmt.server;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.ClientMessage.CreateLobby;
import dgmtap.dgmt.wire.ClientMessage.GameEnd;
import dgmtap.dgmt.wire.ClientMessage.GetLobbyList;
import dgmtap.dgmt.wire.ClientMessage.GiveNewPieces;
import dgmtap.dgmt.wire.ClientMessage.HelloFromClient;
import dgmtap.dgmt.wire.ClientMessage.KickUserFromLobby;
import dgmtap.dgmt.wire.ClientMessage.LeaveLobby;
import dgmtap.dgmt.wire.ClientMessage.LoadedGame;
import dgmtap.dgmt.wire.ClientMessage.Login;
import dgmtap.dgmt.wire.ClientMessage.StartGame;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.DgmtMessage;
import dgmtap.dgmt.wire.LobbyListing;
import dgmtap.dgmt.wire.PlayerResult;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.BeginGame;
import dgmtap.dgmt.wire.ServerMessage.GameStarting;
import dgmtap.dgmt.wire.ServerMessage.HelloFromServer;
import dgmtap.dgmt.wire.ServerMessage.UpdateClientStatus;
import dgmtap.reference.host.Host;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class ClientSessionTest {
    private final ServerFixture fixture = ServerFixture.withServer(false);

    @Test
    void anUnknownVersionIsRefusedAndASecondHelloIsAnError() {
        ScriptedParty stranger = fixture.connect(Revision.LATEST);
        ScriptedParty known = fixture.connect(Revision.LATEST).sendHello();

        assertThat(stranger.request(new HelloFromClient(Bytes.fromHex("00000001")), HelloFromServer.class)
                        .answer())
                .isEqualTo(Answers.Hello.WRONG_PROTOCOL_VERSION);
        assertThat(stranger.isDropped()).isTrue();
        assertThat(known.request(new HelloFromClient(Revision.LATEST.version()), HelloFromServer.class)
                        .answer())
                .isEqualTo(Answers.Hello.UNKNOWN_ERROR);
    }

    @Test
    void requestsOutOfStateAreRefusedOrIgnored() {
        ScriptedParty client = fixture.connect(Revision.LATEST).sendHello();

        assertThat(client.exchange(
                        new GetLobbyList(), new LeaveLobby(), new KickUserFromLobby(0), new GameEnd(List.of())))
                .isEmpty();
        assertThat(client.create("den", 2, null).answer()).isEqualTo(Answers.Creation.NOT_ENOUGH_RIGHTS);
        assertThat(client.logIn("alice").exchange(new LeaveLobby(), new GiveNewPieces(0, 1), new BeginGame()))
                .isEmpty();
        assertThat(client.request(new StartGame(), GameStarting.class).isRefusal())
                .isTrue();
        assertThat(client.list()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"false, false, true", "false, true, false", "true, false, false"})
    void silenceGetsAClientDroppedUnlessTheServerIsCompatible(boolean compatible, boolean keepsAlive, boolean dropped) {
        ServerFixture own = ServerFixture.withServer(compatible);
        ScriptedParty client = own.connect(Revision.LATEST).sendHello();
        client.link.sendKeepAlives(keepsAlive);
        own.network.runFor(Duration.ofSeconds(60));
        assertThat(client.isDropped()).isFalse();

        own.network.runFor(Duration.ofSeconds(5));

        assertThat(client.isDropped()).isEqualTo(dropped);
    }

    @Test
    void aMissingHelloAndAnUnfinishedFrameTimeOut() {
        ScriptedParty mute = fixture.connect(Revision.LATEST);
        ScriptedParty dribbler = fixture.connect(Revision.LATEST).sendHello();
        dribbler.link.send(Bytes.fromHex("44474d54ffff"));
        for (int second = 0; second < 22; second++) {
            dribbler.link.send(Bytes.fromHex("00"));
            fixture.network.runFor(Duration.ofSeconds(1));
        }

        assertThat(mute.isDropped()).isTrue();
        assertThat(dribbler.isDropped()).isTrue();
    }

    @Test
    void aFloodIsSlowedAndLosesNothing() {
        ScriptedParty client = fixture.user("alice", Revision.LATEST);

        int atOnce = client.exchange(
                        Collections.nCopies(500, new GetLobbyList()).toArray(DgmtMessage[]::new))
                .size();
        fixture.network.runFor(Duration.ofSeconds(3));

        assertThat(atOnce).isBetween(1, 200);
        assertThat(atOnce + client.takeReceived().size()).isEqualTo(500);
    }

    @Test
    void oneAddressCannotTakeAllConnections() {
        Host greedy = fixture.newHost();
        List<ScriptedParty> puppets = Stream.generate(
                        () -> new ScriptedParty(fixture, greedy, Channel.SERVER, Revision.LATEST)
                                .connect(ServerFixture.SERVER))
                .limit(Server.MAX_CONNECTIONS_PER_ADDRESS + Server.MAX_REFUSED + 1)
                .toList();

        assertThat(puppets.get(puppets.size() - 1).isDropped()).isTrue();
        assertThat(puppets.get(Server.MAX_CONNECTIONS_PER_ADDRESS)
                        .request(new HelloFromClient(Revision.LATEST.version()), HelloFromServer.class)
                        .text())
                .isEqualTo("The server is full.");
        assertThat(fixture.user("alice", Revision.LATEST).list()).isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void noDamagedMessageHarmsTheServerOrAnotherClient(Revision revision) {
        ScriptedParty bystander = fixture.user("alice", revision);
        long lobby = bystander.open(8);
        bystander.link.sendKeepAlives(true);
        Random random = new Random(7);
        ScriptedParty vandal = fixture.user("mallory", revision);
        for (int i = 0; i < 1500; i++) {
            vandal = vandal.isDropped() ? fixture.user("mallory", revision) : vandal;
            List<DgmtMessage> repertoire = List.of(
                    vandal.joinRequest(lobby, ""),
                    new LeaveLobby(),
                    new StartGame(),
                    new KickUserFromLobby(0),
                    new GiveNewPieces(3, 200),
                    new CreateLobby("é".repeat(100), 2, null, 1, vandal.key.publicKey()),
                    new LoadedGame(Answers.Load.SUCCESS, List.of()),
                    new GameEnd(List.of(new PlayerResult(0, 1, 1))),
                    new GetLobbyList(),
                    new Login("alice", Bytes.EMPTY));
            byte[] payload = Codec.encode(repertoire.get(random.nextInt(repertoire.size())), Channel.SERVER, revision)
                    .from(6)
                    .toArray();
            for (int damage = random.nextInt(6) - 3; damage > 0; damage--) {
                payload[random.nextInt(Math.min(payload.length, 12))] = (byte) random.nextInt(256);
            }
            vandal.link.send(Channel.SERVER.frame(Bytes.wrap(payload)));
        }

        assertThat(bystander.takeReceived()).isNotEmpty().allMatch(UpdateClientStatus.class::isInstance);
        assertThat(bystander.list()).extracting(LobbyListing::lobbyId).contains(lobby);
    }
}

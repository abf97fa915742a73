package dgmtap.proxy.pipeline;

import static dgmtap.proxy.pipeline.Party.frame;
import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.bytes.ByteRange;
import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Answers;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.ClientMessage.GetLobbyList;
import dgmtap.dgmt.wire.ClientMessage.JoinLobby;
import dgmtap.dgmt.wire.PeerInfo;
import dgmtap.dgmt.wire.ServerMessage.JoinedLobby;
import dgmtap.dgmt.wire.ServerMessage.UpdateClientStatus;
import dgmtap.dgmt.wire.WireKey;
import dgmtap.proxy.pipeline.TestProxy.Link;
import dgmtap.stream.Endpoint;
import java.math.BigInteger;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Where relays may lead, and how many a client can cause. */
class RelayPolicyTest {
    private static final WireKey KEY = new WireKey.Dsa(BigInteger.TEN, BigInteger.TWO, BigInteger.TWO, BigInteger.ONE);
    private static final Bytes JOIN = frame(new JoinLobby(1, "", Bytes.fromHex("cb007105"), 22, KEY));
    private static final Endpoint OWN_SSH = Endpoint.parse(FakeNetwork.FACING_SERVER + ":22");
    private static final Endpoint OTHER_SSH = Endpoint.parse("203.0.113.5:22");

    private final TestProxy proxy = new TestProxy();

    RelayPolicyTest() throws Exception {}

    /** The ways to get a request to the server with its port and address as the client wrote them. */
    enum Evasion {
        STALL_BEFORE_THE_LAST_BYTE,
        JUNK_BEFORE_IT,
        JUNK_AS_THE_OPENING,
        MALFORMED_KEY,
        INSIDE_A_PEER_FRAME,
        PAST_THE_LIMIT_OF_RELAYS,
        EVICTED_FROM_MEMORY
    }

    private void evade(Evasion evasion, Party client) {
        switch (evasion) {
            case STALL_BEFORE_THE_LAST_BYTE -> {
                client.sends(JOIN.first(JOIN.size() - 1));
                proxy.network.elapse(Duration.ofMillis(3600));
                client.sends(JOIN.from(JOIN.size() - 1));
            }
            case JUNK_BEFORE_IT ->
                client.sends(frame(new GetLobbyList()).concat(Bytes.utf8("x")).concat(JOIN));
            case JUNK_AS_THE_OPENING -> client.sends(Bytes.utf8("x").concat(JOIN));
            case MALFORMED_KEY ->
                client.sends(JOIN.replacing(new ByteRange(JOIN.size() - 3, JOIN.size() - 1), Bytes.fromHex("0009")));
            case INSIDE_A_PEER_FRAME -> client.sends(Channel.PEER.frame(JOIN));
            case PAST_THE_LIMIT_OF_RELAYS -> IntStream.range(0, 9).forEach(i -> client.sends(JOIN));
            case EVICTED_FROM_MEMORY -> {
                client.sends(
                        Bytes.fromHex("44474d54ffff05").concat(JOIN.from(7)).concat(Bytes.wrap(new byte[65_000])));
                for (int i = 0; i < 20; i++) {
                    proxy.connect()
                            .server()
                            .sends(Bytes.fromHex("44474d54ffff85").concat(Bytes.wrap(new byte[60_000])));
                }
            }
        }
    }

    /** Returns the address that the client is told. */
    private static Endpoint announce(Link link, Endpoint member) {
        link.server().sends(new UpdateClientStatus(1, Answers.Status.JOINED, 3, new PeerInfo(3, "Eve", member, KEY)));
        return ((UpdateClientStatus) link.client().getsMessage()).joiner().endpoint();
    }

    @ParameterizedTest
    @EnumSource
    void aRequestThatWasNotRewrittenNeverBecomesATarget(Evasion evasion) {
        Link attacker = proxy.connect();
        evade(evasion, attacker.client());
        assertThat(attacker.server().gets().hex()).contains("cb007105" + "0016");

        for (String host : List.of(TestProxy.OTHER_HOST, FakeNetwork.FACING_CLIENTS)) {
            assertThat(announce(proxy.connectFrom(host), OWN_SSH)).isEqualTo(OWN_SSH);
            assertThat(announce(proxy.connectFrom(host), OTHER_SSH)).isEqualTo(OTHER_SSH);
        }

        assertThat(proxy.network.relays.values()).map(RelayRoute::target).doesNotContain(OWN_SSH, OTHER_SSH);
        assertThat(proxy.network.log)
                .anyMatch(line -> line.contains(OWN_SSH + " may have been chosen by "
                        + attacker.client().remote()));
    }

    @Test
    void relaysAreOpenedAgainOnceTheEvadingClientHasGone() {
        Link attacker = proxy.connect();
        evade(Evasion.JUNK_BEFORE_IT, attacker.client());
        attacker.client().resets();

        Endpoint told = announce(proxy.connect(), OTHER_SSH);

        assertThat(proxy.network.relays.get(told).target()).isEqualTo(OTHER_SSH);
    }

    @Test
    void anEvadingClientDoesNotCostOtherClientsTheRelaysBetweenThem() {
        evade(Evasion.JUNK_BEFORE_IT, proxy.connect().client());
        Link alice = proxy.connectFrom("192.0.2.20");
        alice.client().sends(JOIN);
        int port = ((JoinLobby) alice.server().getsMessage()).port();

        Endpoint told = announce(proxy.connect(), OWN_SSH.withPort(port));

        assertThat(proxy.network.relays.get(told).target()).hasToString("192.0.2.20:22");
    }

    @ParameterizedTest
    @ValueSource(strings = {"127.0.0.1", "127.9.9.9", "0.0.0.0", FakeNetwork.FACING_CLIENTS, FakeNetwork.FACING_SERVER})
    void anotherHostGetsNoRelayToAPortOfTheProxysHostThatNobodyOffered(String ownHost) {
        Endpoint announced = Endpoint.parse(ownHost + ":22");

        assertThat(announce(proxy.connect(), announced)).isEqualTo(announced);

        assertThat(proxy.network.relays).isEmpty();
        assertThat(proxy.network.log).singleElement().asString().contains("is on the proxy's own host");
    }

    @Test
    void aPlayerOnTheProxysHostWhoBypassesItIsRelayedToForThatHostAlone() {
        Endpoint told = announce(proxy.connectFrom(FakeNetwork.FACING_CLIENTS), OWN_SSH);

        RelayRoute route = proxy.network.relays.get(told);
        assertThat(route.target()).isEqualTo(OWN_SSH);
        assertThat(route.callers())
                .accepts(Endpoint.parse("127.0.0.1:5"))
                .rejects(Endpoint.parse(TestProxy.OTHER_HOST + ":5"));
    }

    @Test
    void anOfferFromTheProxysHostIsRelayedToForAnyHost() {
        Link local = proxy.connectFrom("127.0.0.1");
        local.client().sends(JOIN);
        int port = ((JoinLobby) local.server().getsMessage()).port();

        RelayRoute route = proxy.network.relays.get(announce(proxy.connect(), OWN_SSH.withPort(port)));

        assertThat(route.target()).hasToString("127.0.0.1:22");
        assertThat(route.callers()).accepts(Endpoint.parse(TestProxy.OTHER_HOST + ":5"));
    }

    @Test
    void oneConnectionGetsFewRelaysBeforeTheServerAnswers() {
        Link link = proxy.connect();

        IntStream.range(0, 800).forEach(i -> link.client().sends(JOIN));

        assertThat(link.server().gets().size()).isEqualTo(800 * JOIN.size());
        assertThat(proxy.network.relays).hasSize(8);
        assertThat(proxy.network.log).singleElement().asString().contains("8 requests that the server has not");
        link.client().resets();
        assertThat(proxy.network.relays).isEmpty();
    }

    @Test
    void oneAddressGetsFewRelaysBeforeTheServerAnswersAndOthersAreStillServed() {
        IntStream.range(0, 200).forEach(i -> proxy.connect().client().sends(JOIN));
        assertThat(proxy.network.relays).hasSize(64);

        proxy.connectFrom("192.0.2.20").client().sends(JOIN);

        assertThat(proxy.network.relays).hasSize(65);
    }

    @Test
    void answeredRequestsMakeRoomUpToTheLimitOfAnAddress() {
        for (int i = 0; i < 4200; i++) {
            Link link = proxy.connect();
            link.client().sends(JOIN);
            link.server().sends(new JoinedLobby(1, Answers.Join.SUCCESS, "den", 2, 0, 1, 5, List.of()));
        }

        assertThat(proxy.network.relays).hasSize(4096);
    }
}

package dgmtap.probe;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.dgmt.crypto.SeededRandom;
import dgmtap.dgmt.crypto.ServerKey;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.ClientMessage.GameEnd;
import dgmtap.dgmt.wire.ClientMessage.GiveNewPieces;
import dgmtap.dgmt.wire.ClientMessage.HelloFromClient;
import dgmtap.dgmt.wire.ClientMessage.JoinLobby;
import dgmtap.dgmt.wire.ClientMessage.KickUserFromLobby;
import dgmtap.dgmt.wire.ClientMessage.LeaveLobby;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.HelloFromServer;
import dgmtap.dgmt.wire.ServerMessage.LoginReply;
import dgmtap.dgmt.wire.WireKey;
import dgmtap.host.Link;
import dgmtap.server.Server;
import dgmtap.server.TestBed;
import dgmtap.store.MemoryStore;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which case and which message a server's crash is put down to, with and without a restart. */
class ServerCrashTest {
    private static final List<ServerKey> KEYS = List.of(TestBed.KEY, ServerKey.generate(1024, new SeededRandom(9)));
    private static final String LEAVE_CRASH = "leave-notices CRASHED by client 2 sends LEAVE_LOBBY";

    private final Proving proving = new Proving("10.0.0.1", "192.0.2.1");
    private final Tamper server = proving.subject;
    private final List<String> log = new ArrayList<>();
    private int startCount;

    /** It has no accounts yet. */
    private void start(ServerKey key) {
        startCount++;
        try {
            new Server(server, new Server.Settings(key, new MemoryStore(), false, new SeededRandom(2), line -> {}))
                    .listen(Proving.SERVER);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void restartAfter(int millis, boolean withNewKey) {
        server.onCrash =
                () -> server.after(Duration.ofMillis(millis), () -> start(KEYS.get(withNewKey ? startCount % 2 : 0)));
    }

    private List<String> probe(boolean awaitsRestart, String pattern) throws Exception {
        start(TestBed.KEY);
        ServerProbe probe = new ServerProbe(proving.setting(pattern), Proving.SERVER);
        if (awaitsRestart) {
            probe.awaitRestarts(Duration.ofSeconds(20), log::add);
        }
        probe.meet(null);
        probe.run();
        return proving.results.stream()
                .map(result -> result.label().id() + " " + result.outcome()
                        + (result.cause() == null ? "" : " by " + result.cause().text()))
                .toList();
    }

    private void crashAfterLeave(int millis) {
        server.gets(LeaveLobby.class, (link, leave) -> {
            server.after(Duration.ofMillis(millis), server::crash);
            return leave;
        });
    }

    @ParameterizedTest
    @CsvSource({"1,false", "1,true", "400,false", "15000,true"})
    void oneRunUnderARestartLoopGivesTheWholeReport(int millis, boolean withNewKey) throws Exception {
        restartAfter(millis, withNewKey);
        server.on(LeaveLobby.class, link -> server.crash());
        server.on(GameEnd.class, link -> server.crash());

        assertThat(probe(true, "login-success|leave-notices|kick-notices|end-accepted|survives-wrong-magic"))
                .zipSatisfy(
                        List.of(
                                "login-success PASSED",
                                LEAVE_CRASH,
                                "kick-notices PASSED",
                                "end-accepted CRASHED by client 1 sends GAME_END",
                                "survives-wrong-magic PASSED"),
                        (found, expected) -> assertThat(found).startsWith(expected));
        assertThat(log)
                .contains(
                        "the server went down during leave-notices; waiting up to 20 s for it to come back",
                        "the server is back");
    }

    @Test
    void theWaitIsBounded() throws Exception {
        server.on(LeaveLobby.class, link -> server.crash());

        assertThat(probe(true, "leave-notices|kick-notices")).containsExactly(LEAVE_CRASH, "kick-notices NOT_RUN");
        assertThat(log).last().isEqualTo("the server did not come back in 20 s");
        assertThat(proving.now()).isBetween(Duration.ofSeconds(20), Duration.ofSeconds(30));
    }

    @Test
    void aQuickRestartIsACrashWithoutTheFlagToo() throws Exception {
        restartAfter(1, true);
        server.on(LeaveLobby.class, link -> server.crash());

        assertThat(probe(false, "leave-notices|kick-notices")).containsExactly(LEAVE_CRASH, "kick-notices PASSED");
    }

    @ParameterizedTest
    @ValueSource(strings = {"dies", "hangs", "restarts"})
    void ofSeveralUnansweredMessagesTheFatalOneIsNamed(String fate) throws Exception {
        if (fate.equals("restarts")) {
            restartAfter(1, false);
        }
        server.on(GiveNewPieces.class, link -> {
            if (fate.equals("hangs")) {
                server.hang();
            } else {
                server.crash();
            }
        });

        assertThat(probe(fate.equals("restarts"), "survives-out-of-state"))
                .singleElement()
                .asString()
                .startsWith("survives-out-of-state CRASHED by client 2 sends GIVE_NEW_PIECES");
    }

    @ParameterizedTest
    @ValueSource(ints = {10, 400, 1115, 1135})
    void theCaseAfterALateCrashIsNotBlamed(int millis) throws Exception {
        crashAfterLeave(millis);

        assertThat(probe(false, "leave-notices|kick-notices")).containsExactly(LEAVE_CRASH, "kick-notices NOT_RUN");
    }

    @ParameterizedTest
    @ValueSource(ints = {300, 1125, 1500})
    void aLateCrashIsTracedByRepeatingBothCases(int millis) throws Exception {
        restartAfter(50, true);
        crashAfterLeave(millis);

        assertThat(probe(true, "leave-notices|kick-only-creator"))
                .containsExactly(LEAVE_CRASH, "kick-only-creator PASSED");
    }

    @Test
    void aCrashInSetUpThatNoEarlierCaseTriedBelongsToItsOwnCase() throws Exception {
        server.on(JoinLobby.class, link -> server.crash());

        assertThat(probe(false, "create-success|kick-notices")).hasSize(2).startsWith("create-success PASSED");
        assertThat(proving.results.get(1).cause().text()).startsWith("client 2 sends JOIN_LOBBY");
    }

    @Test
    void aCrashOnADisconnectionIsSaidToBeThat() throws Exception {
        Set<Link> users = new HashSet<>();
        server.sends(LoginReply.class, (link, reply) -> users.add(link) ? reply : null);
        server.onClose = link -> {
            if (users.contains(link)) {
                server.crash();
            }
        };

        assertThat(probe(false, "login-success"))
                .singleElement()
                .asString()
                .startsWith("login-success CRASHED by the clients disconnect, after client 2 sends LOGIN");
    }

    @Test
    void aCrashThatDoesNotHappenAgainIsStillReported() throws Exception {
        restartAfter(300, true);
        server.gets(KickUserFromLobby.class, (link, kick) -> {
            if (startCount == 1) {
                server.crash();
            }
            return kick;
        });

        assertThat(probe(true, "leave-notices|kick-notices")).hasSize(2).startsWith("leave-notices PASSED");
        assertThat(proving.complaints())
                .singleElement()
                .asString()
                .contains("kick-notices CRASHED", "did not crash when the case was repeated");
    }

    @Test
    void aServerThatDiesOfTheAddressInAJoinGetsTheShortFormAfterwards() throws Exception {
        restartAfter(300, true);
        server.inbound = (link, bytes) -> {
            if (Codec.decode(bytes, Channel.SERVER, Revision.LATEST).message() instanceof JoinLobby) {
                server.crash();
            }
            return bytes;
        };

        assertThat(probe(true, "join-(address-field|success)")).hasSize(2).endsWith("join-success PASSED");
        assertThat(proving.results.get(0).cause().text()).startsWith("client 2 sends JOIN_LOBBY");
    }

    @Test
    void aServerThatDiesOfTheFirstVersionIsTriedWithTheNext() throws Exception {
        restartAfter(2000, true);
        server.gets(HelloFromClient.class, (link, hello) -> {
            if (hello.version().equals(Revision.LATEST.version())) {
                server.crash();
            }
            return hello;
        });

        assertThat(probe(true, "hello-success")).containsExactly("hello-success PASSED");
    }

    @Test
    void aServerThatDropsIdleStrangersHasNotCrashed() throws Exception {
        Set<Link> talkers = new HashSet<>();
        server.inbound = (link, bytes) -> {
            if (bytes.u8(6) != 0) {
                talkers.add(link);
            }
            server.after(Duration.ofMillis(500), () -> {
                if (!talkers.contains(link)) {
                    link.close();
                }
            });
            return bytes;
        };

        assertThat(probe(true, "start-only-creator|survives-unknown-type")).allMatch(each -> each.endsWith("PASSED"));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aKeyForEachConnectionIsNoSignOfARestart(boolean awaitsRestart) throws Exception {
        server.sends(HelloFromServer.class, (link, hello) -> {
            BigInteger modulus = BigInteger.ONE.shiftLeft(1023).add(BigInteger.valueOf(2L * server.links.size() + 1));
            if (hello.isRefusal()) {
                server.after(Duration.ZERO, link::close);
            }
            return new HelloFromServer(hello.answer(), new WireKey.Rsa(modulus, BigInteger.valueOf(17)), "");
        });

        assertThat(probe(awaitsRestart, "hello-wrong-version")).containsExactly("hello-wrong-version PASSED");
    }
}

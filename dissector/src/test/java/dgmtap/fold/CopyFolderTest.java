package dgmtap.fold;

import static dgmtap.stream.Side.ACCEPTOR;
import static dgmtap.stream.Side.INITIATOR;
import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.bytes.Bytes;
import dgmtap.finding.Finding;
import dgmtap.packet.TcpSegment;
import dgmtap.stream.Alteration;
import dgmtap.stream.Connection;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Moment;
import dgmtap.stream.Route;
import dgmtap.stream.Side;
import dgmtap.stream.StreamListener;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

class CopyFolderTest {
    private static final String HELLO = "hello";
    private static final String WELCOME = "welcome to the server, whoever you may be";
    private static final String LOGIN = "login of alice ".repeat(5);

    private final Map<String, StringBuilder> delivered = new HashMap<>();
    private final Set<Long> open = new HashSet<>();
    private final List<Finding> findings = new ArrayList<>();
    private final CopyFolder folder = new CopyFolder(new Collector(), findings::add);
    private long nanos;
    private long packet;
    private long connectionCount;

    private final Connection front = open("192.0.2.10:50000", "192.0.2.1:1379");
    private final Connection back = open("172.17.0.1:40000", "172.17.0.2:1379");

    private final class Collector implements StreamListener {
        @Override
        public void opened(Connection connection, Moment moment) {
            assertThat(open.add(connection.number())).isTrue();
        }

        @Override
        public void bytes(Connection connection, Side sender, Bytes bytes, Moment moment) {
            assertThat(open).contains(connection.number());
            delivered
                    .computeIfAbsent(connection.number() + " " + sender, any -> new StringBuilder())
                    .append(bytes.latin1());
        }

        @Override
        public void altered(Connection connection, Side sender, Alteration alteration, Moment moment) {}

        @Override
        public void gap(Connection connection, Side sender, long byteCount, Moment moment) {}

        @Override
        public void closed(Connection connection, Side sender, boolean reset, Moment moment) {}

        @Override
        public void ended(Connection connection, Moment moment) {
            assertThat(open.remove(connection.number())).isTrue();
        }

        @Override
        public void datagram(Endpoint source, Endpoint destination, Bytes bytes, Moment moment) {}
    }

    private Moment now() {
        nanos += 10_000;
        return new Moment(nanos, ++packet);
    }

    private Connection open(String initiator, String acceptor) {
        Connection connection =
                new Connection(connectionCount++, Endpoint.parse(initiator), Endpoint.parse(acceptor), true);
        folder.opened(connection, now());
        return connection;
    }

    private void send(Side sender, String text, Connection... path) {
        for (Connection connection : path) {
            folder.bytes(connection, sender, Bytes.utf8(text), now());
        }
    }

    private void end(Connection... connections) {
        for (Connection connection : connections) {
            folder.ended(connection, now());
        }
    }

    private void greet() {
        send(INITIATOR, HELLO, front, back);
        send(ACCEPTOR, WELCOME, back, front);
    }

    private void logIn() {
        greet();
        send(INITIATOR, LOGIN, front, back);
    }

    private String sent(Connection connection, Side sender) {
        return delivered
                .getOrDefault(connection.number() + " " + sender, new StringBuilder())
                .toString();
    }

    private List<String> codes() {
        return findings.stream().map(Finding::code).toList();
    }

    @Test
    void aRelayMayCutSegmentsDifferently() {
        greet();
        send(INITIATOR, LOGIN, front);
        LOGIN.chars().forEach(letter -> send(INITIATOR, Character.toString(letter), back));
        end(front, back);

        assertThat(sent(front, INITIATOR)).isEqualTo(HELLO + LOGIN);
        assertThat(delivered).hasSize(2);
        assertThat(codes()).containsExactly("copies-folded");
        assertThat(open).isEmpty();
    }

    @Test
    void aShortExchangeInWhichTheServerSpeaksFirstIsFoldedAtItsEnd() {
        send(ACCEPTOR, "ready", back, front);
        send(INITIATOR, "bye", front, back);
        end(front, back);

        assertThat(delivered).containsOnlyKeys("1 INITIATOR", "1 ACCEPTOR");
        assertThat(codes()).containsExactly("copies-folded");
    }

    @Test
    void identicalClientsOfOneServerAreNeverHeld() {
        Connection twin = open("192.0.2.11:50000", "192.0.2.1:1379");
        send(INITIATOR, LOGIN, front, twin);
        assertThat(sent(twin, INITIATOR)).isEqualTo(LOGIN);
        send(ACCEPTOR, WELCOME, twin, front);
        end(front, twin);

        assertThat(findings).isEmpty();
    }

    @Test
    void clientsThatOnlyShareTheirGreetingLoseNothing() {
        greet();
        send(INITIATOR, "login of alice", front);
        send(INITIATOR, "login of bob", back);

        assertThat(sent(back, INITIATOR)).isEqualTo(HELLO + "login of bob");
        assertThat(sent(back, ACCEPTOR)).isEqualTo(WELCOME);
        assertThat(findings).isEmpty();
    }

    @Test
    void theSameBytesToTwoSilentReceiversAreNoCopies() {
        Connection second = open("192.0.2.10:50001", "192.0.2.2:1379");
        send(INITIATOR, LOGIN, front, second);
        end(front, second);

        assertThat(sent(second, INITIATOR)).isEqualTo(LOGIN);
        assertThat(findings).isEmpty();
    }

    @Test
    void anUnansweredRequestThatAnotherHostPassesOnIsFolded() {
        send(INITIATOR, HELLO, front, back);
        end(front, back);

        assertThat(delivered).containsOnlyKeys("0 INITIATOR");
        assertThat(codes()).containsExactly("copies-folded");
    }

    @Test
    void interfacesMayBeSlightlyOutOfOrder() {
        send(ACCEPTOR, WELCOME, front, back);
        send(INITIATOR, LOGIN, front, back);

        assertThat(codes()).containsExactly("copies-folded");
    }

    @Test
    void anIdleSourceReleasesASuspectThatItsOriginalDoesNotFollow() {
        greet();
        send(INITIATOR, "only here", back);
        folder.advance(new Moment(nanos + 3_000_000_000L, packet));

        assertThat(sent(back, INITIATOR)).isEqualTo(HELLO + "only here");
    }

    @Test
    void simultaneousClientsOfARelayAreEachPairedWithTheirOwnCopy() {
        Connection otherFront = open("192.0.2.11:50000", "192.0.2.1:1379");
        Connection otherBack = open("172.17.0.1:40001", "172.17.0.2:1379");
        String otherLogin = "login of bob ".repeat(6);
        send(INITIATOR, HELLO, front, back, otherFront, otherBack);
        send(ACCEPTOR, WELCOME, otherBack, back, front, otherFront);
        send(INITIATOR, otherLogin, otherFront, otherBack);
        send(INITIATOR, LOGIN, front, back);

        assertThat(sent(otherFront, INITIATOR)).isEqualTo(HELLO + otherLogin);
        assertThat(delivered).hasSize(4);
        assertThat(codes()).containsExactly("copies-folded", "copies-folded");
    }

    @Test
    void changedBytesAreShownAndCheckedAsTheyWereSent() {
        logIn();
        send(ACCEPTOR, "port 4001", back);
        send(ACCEPTOR, "port 4771", front);

        assertThat(sent(front, ACCEPTOR)).isEqualTo(WELCOME + "port 4001");
        assertThat(findings.get(1).message()).contains("changed 2 bytes", "has 3030 where", "has 3737");
    }

    @Test
    void afterALargeDifferenceBothSidesArePassedOn() {
        logIn();
        send(INITIATOR, "a".repeat(50), front);
        send(INITIATOR, "b".repeat(50), back);
        send(INITIATOR, "c", back);
        end(front, back);

        assertThat(sent(back, INITIATOR)).isEqualTo("b".repeat(50) + "c");
        assertThat(codes()).containsExactly("copies-folded", "copies-differ");
        assertThat(open).isEmpty();
    }

    @Test
    void bytesThatNeverReachedTheOriginalAreNotLost() {
        logIn();
        send(ACCEPTOR, "last words", back);
        end(back, front);

        assertThat(sent(back, ACCEPTOR)).isEqualTo("last words");
        assertThat(open).isEmpty();
    }

    @Test
    void aGapOnOneSideKeepsThemInStep() {
        logIn();
        send(INITIATOR, "lost", front);
        folder.gap(back, INITIATOR, 4, now());
        send(INITIATOR, LOGIN, front, back);
        end(front, back);

        assertThat(codes()).containsExactly("copies-folded");
    }

    @Test
    void aCopyThatFallsFarBehindIsNotComparedWithoutEnd() {
        logIn();
        for (int i = 0; i < 9; i++) {
            send(INITIATOR, "x".repeat(1 << 20), front);
        }

        assertThat(codes()).containsExactly("copies-folded", "copies-differ");
    }

    @Test
    void whatIsNotReportedAsACopyIsPassedOnWhole() {
        Random random = new Random(1);
        Map<String, StringBuilder> expected = new HashMap<>();
        for (int round = 0; round < 300; round++) {
            List<Connection> group = new ArrayList<>();
            for (int i = 0; i < 4; i++) {
                group.add(open("10.0.0.1:" + (2000 + connectionCount), "10.0.0.2:" + random.nextInt(3)));
            }
            for (int step = 0; step < 12; step++) {
                // Each ends in its own number, so none is a copy.
                Connection connection = group.get(step < 8 ? random.nextInt(4) : step - 8);
                String text = step < 8 ? "a".repeat(1 + random.nextInt(3)) : "<" + connection.number() + ">";
                Side sender = Side.values()[random.nextInt(2)];
                send(sender, text, connection);
                expected.computeIfAbsent(connection.number() + " " + sender, any -> new StringBuilder())
                        .append(text);
            }
            group.forEach(this::end);
        }

        assertThat(delivered).hasSameSizeAs(expected);
        expected.forEach((key, text) -> assertThat(delivered.get(key)).hasToString(text.toString()));
        assertThat(open).containsOnly(front.number(), back.number());
    }

    private static Route route(String source, String destination) {
        return new Route(Endpoint.parse(source), Endpoint.parse(destination));
    }

    private void observe(Route route) {
        folder.observe(new TcpSegment(
                now(), 0, route.source(), route.destination(), 77, 88, TcpSegment.ACK, Bytes.utf8(HELLO), 0, null));
    }

    private Route datagram(Route route, int identification) {
        return folder.routeOf(route, Bytes.utf8("position"), identification, now());
    }

    @Test
    void aNatIsKnownByItsSequenceNumbersEvenIfTheServerNeverAnswers() {
        Connection translated = open("172.17.0.2:50000", "192.0.2.1:1379");
        observe(new Route(front.initiator(), front.acceptor()));
        observe(new Route(translated.initiator(), translated.acceptor()));
        send(INITIATOR, HELLO, front, translated);
        end(front, translated);

        assertThat(delivered).containsOnlyKeys("0 INITIATOR");
        assertThat(findings.get(0).message()).contains("NAT");
    }

    @Test
    void datagramsAreFoldedByTheirIdentificationAndKeepOneRoute() {
        Route outside = route("192.0.2.10:5000", "192.0.2.1:8000");
        Route inside = route("192.0.2.10:5000", "172.17.0.2:9000");

        assertThat(datagram(outside, 500)).isEqualTo(outside);
        assertThat(datagram(inside, 500)).isNull();
        assertThat(datagram(inside, 500)).as("once more on the bridge").isNull();
        assertThat(datagram(inside.reversed(), 900)).isEqualTo(outside.reversed());
        assertThat(datagram(outside.reversed(), 900)).isNull();
        assertThat(datagram(outside, 501)).as("sent again").isEqualTo(outside);
        assertThat(datagram(inside, 501)).isNull();
    }

    @Test
    void datagramsAreFoldedByWhatTcpShowedButABroadcastIsNot() {
        observe(route("172.17.0.2:50000", "192.0.2.1:1379"));
        observe(route("192.0.2.10:50000", "192.0.2.1:1379"));
        Route toOtherClient = route("192.0.2.1:8000", "192.0.2.11:5000");
        Route toOtherPort = route("192.0.2.1:8000", "192.0.2.10:5001");

        assertThat(datagram(route("192.0.2.1:8000", "172.17.0.2:5000"), 0)).isNotNull();
        assertThat(datagram(toOtherClient, 0)).isEqualTo(toOtherClient);
        assertThat(datagram(toOtherPort, 0)).isEqualTo(toOtherPort);
        assertThat(datagram(route("192.0.2.1:8000", "192.0.2.10:5000"), 0)).isNull();
    }
}

package dgmtap.proxy.pipeline;

import static dgmtap.proxy.pipeline.Party.frame;
import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.ClientMessage.KickUserFromLobby;
import dgmtap.proxy.dgmt.DgmtRewriterFactory;
import dgmtap.proxy.pipeline.TestProxy.Link;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MemoryBudgetTest {
    /** A frame of the largest size, which the proxy would rewrite, without its last 528 bytes. */
    private static final Bytes UNFINISHED = Bytes.fromHex("44474d54ffff05").concat(zeros(65_000));

    private static final Bytes KICK = frame(new KickUserFromLobby(1));

    private static Bytes zeros(int count) {
        return Bytes.wrap(new byte[count]);
    }

    @Test
    void unfinishedFramesPastTheBudgetGoOnWholeAndSmallOnesAreStillHeld() throws Exception {
        TestProxy proxy = new TestProxy("peer_id == 1 => duplicate");
        Link honest = proxy.connect();
        honest.client().sends(KICK.first(7));
        List<Link> flood = Stream.generate(proxy::connect).limit(100).toList();

        flood.forEach(link -> link.client().sends(UNFINISHED));

        int held = flood.stream()
                .mapToInt(link -> UNFINISHED.size() - link.server().gets().size())
                .sum();
        assertThat(held).isBetween(TestProxy.MAX_HELD_BYTES / 2, TestProxy.MAX_HELD_BYTES);
        assertThat(proxy.network.log).singleElement().asString().contains("holds more than 1,048,576 bytes");
        honest.client().sends(KICK.from(7));
        assertThat(honest.server().gets()).isEqualTo(KICK.concat(KICK));
    }

    @Test
    void theFrameAfterAnEvictedOneIsReadAgain() throws Exception {
        TestProxy proxy = new TestProxy("peer_id == 1 => duplicate");
        Link first = proxy.connect();
        first.client().sends(UNFINISHED);
        Stream.generate(proxy::connect).limit(20).forEach(link -> link.client().sends(UNFINISHED));
        assertThat(first.server().gets()).isEqualTo(UNFINISHED);

        first.client().sends(zeros(528).concat(KICK));

        assertThat(first.server().gets()).isEqualTo(zeros(528).concat(KICK).concat(KICK));
    }

    @Test
    void aReceiverThatDoesNotReadStopsItsSenderUntilItDoes() throws Exception {
        Link link = new TestProxy().connect();
        link.server().stopsReading();

        link.client().sends(zeros(70_000));
        assertThat(link.client().isRead).isFalse();

        link.server().readsAgain();
        assertThat(link.client().isRead).isTrue();
    }

    @Test
    void stalledReceiversPastTheBudgetAreResetAndOthersGoOn() throws Exception {
        TestProxy proxy = new TestProxy();
        Link honest = proxy.connect();
        List<Link> flood = Stream.generate(proxy::connect).limit(100).toList();

        for (Link link : flood) {
            link.client().stopsReading();
            link.server().sends(zeros(65_000));
        }

        assertThat(flood).filteredOn(link -> link.client().ending.isEmpty()).hasSize(16);
        assertThat(flood).filteredOn(link -> link.client().ending.equals("RST")).hasSize(84);
        assertThat(proxy.network.log).anyMatch(line -> line.contains("with the most unsent bytes are reset"));
        honest.client().sends(KICK);
        assertThat(honest.server().gets()).isEqualTo(KICK);
        assertThat(honest.client().isRead).isTrue();
    }

    @Test
    void closedConnectionsGiveTheirMemoryBack() throws Exception {
        TestProxy proxy = new TestProxy();

        for (int i = 0; i < 100; i++) {
            Link link = proxy.connect();
            link.client().sends(UNFINISHED);
            link.client().closes();
            link.server().closes();
        }

        assertThat(proxy.network.log).isEmpty();
    }

    /** Whatever is held, timed out or evicted on the way, every byte arrives once and in order. */
    @Test
    void noByteIsLostOrRepeatedUnderPressure() throws Exception {
        Random random = new Random(1);
        TestProxy proxy = new TestProxy(new DgmtRewriterFactory.Settings(false, null, null), "peer_id == 9 => drop");
        List<Bytes> parts = List.of(KICK, KICK, UNFINISHED.concat(zeros(528)), Bytes.utf8("DG"), Bytes.utf8("junk"));
        List<Link> links = Stream.generate(proxy::connect).limit(60).toList();
        List<Bytes> streams = links.stream()
                .map(link ->
                        random.ints(4, 0, parts.size()).mapToObj(parts::get).reduce(Bytes.EMPTY, Bytes::concat))
                .toList();
        int[] sent = new int[links.size()];

        for (int step = 0; step < 3000; step++) {
            int i = random.nextInt(links.size());
            Bytes chunk = streams.get(i).from(sent[i]).first(1 + random.nextInt(random.nextBoolean() ? 9 : 40_000));
            sent[i] += chunk.size();
            links.get(i).client().sends(chunk);
            proxy.network.elapse(Duration.ofMillis(random.nextInt(40)));
        }

        for (int i = 0; i < links.size(); i++) {
            links.get(i).client().closes();
            assertThat(links.get(i).server().gets()).isEqualTo(streams.get(i).first(sent[i]));
        }
        assertThat(proxy.network.log).isNotEmpty();
    }
}
